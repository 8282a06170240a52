export function plotRateAgainstTime(){}
