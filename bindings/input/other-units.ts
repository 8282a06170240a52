// The rule for a quantity of absurd size: it is read again in other units, to find what was meant.
import { InputError, type Warn } from "../problem/errors.js";
import type { Rule } from "./plausible.js";
import { type Dimension, isBare, readQuantity, SI_UNITS } from "./units.js";

/** A quantity as it was given, and as it was read. */
export interface Reading {
  given: unknown;
  si: number;
  bandwidth?: number;
  hasUsers?: boolean;
}

interface Expectation<Subject> {
  isUsual: (si: number, subject: Subject) => boolean;
  /** The units that a bare number may have been meant in, likeliest first. */
  units: string[];
  /** Other ways to write what may have been meant. */
  rewritten?: (subject: Subject) => string[];
  /** A number of many digits was computed, as 10^(46/10) mW is, and passes up to this size. */
  mostIfComputed?: number;
  /** What is wrong with an unusual value even if it carries its unit. Without this, a unit settles the doubt. */
  absurdity?: (subject: Subject) => string | undefined;
}

const looksTyped = (value: number): boolean => Number(value.toPrecision(4)) === value;

export function unusual<Subject extends Reading = Reading>(
  dimension: Dimension,
  { isUsual, units, rewritten, mostIfComputed = 0, absurdity }: Expectation<Subject>,
): Rule<Subject> {
  const isUsualText = (text: string, subject: Subject): boolean => {
    try {
      return isUsual(readQuantity(text, dimension, "", subject.bandwidth ?? 1), subject);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  return {
    when(subject) {
      const { given, si } = subject;
      if (isUsual(si, subject)) return false;
      return absurdity?.(subject) !== undefined || (isBare(given) && (si > mostIfComputed || looksTyped(si)));
    },
    say(subject) {
      const [bare, si] = [isBare(subject.given), Number(subject.si.toPrecision(6))];
      const meant = [...(bare ? units.map((unit) => `${si} ${unit}`) : []), ...(rewritten?.(subject) ?? [])];
      const mends = meant.filter((text) => isUsualText(text, subject)).map((text) => `"${text}"`);
      const reading = bare ? `a bare ${si} is read as ${si} ${SI_UNITS[dimension]}` : String(subject.given).trim();
      const absurd = absurdity?.(subject);
      const fault = absurd ? `${reading}${bare ? ", which" : ""} ${absurd}` : reading;
      return mends.length > 0 ? `${fault}; write ${mends.join(" or ")} if that is meant` : fault;
    },
  };
}

/** "pairs.minHarvest: 0.15 W", for a warning that doubts only the unit of that bare number. */
export function confirmationOf(warning: string): string | undefined {
  const [, field, reading] = /^(\S+): a bare \S+ is read as (\S+ [^\s,;]+)(?:;|$)/.exec(warning) ?? [];
  return field && `${field}: ${reading}`;
}

/** Passes on every warning but those that an instance's `confirmed` answers. A number that was changed since is doubted again. */
export function unlessConfirmed(confirmed: readonly string[] | undefined, warn: Warn | undefined): Warn | undefined {
  if (!warn || !confirmed) return warn;
  return (message) => confirmed.includes(confirmationOf(message) ?? "") || warn(message);
}
