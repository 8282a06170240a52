// Every warning about input that is valid, but probably not what was meant. For each subject, the first rule that applies speaks.
import type { LinkAllocation } from "../problem/allocation.js";
import { show } from "../problem/errors.js";
import { formatPower, formatValue } from "../problem/format.js";
import { harvestedPower, type Harvester } from "../problem/harvester.js";
import type { GainUnit, Objective } from "../problem/instance.js";
import { NO_LINK, RECEIVED_POWER } from "./gain-unit.js";
import { isList } from "./lists.js";
import { type Reading, unusual } from "./other-units.js";
import type { Rule } from "./plausible.js";
import { fromDecibels, isBare } from "./units.js";

const rules = <Subject>(...list: Rule<Subject>[]): readonly Rule<Subject>[] => list;

/** kT at 290 K is -174 dBm/Hz. */
const thermalNoise = ({ bandwidth = 1 }: Reading): number => 4e-21 * bandwidth;
const inDecibels = (ratio: number): number => Number((10 * Math.log10(ratio)).toFixed(1));

/** One gain's links, as linear gains. */
export interface GainSummary {
  unit: GainUnit;
  linkCount: number;
  /** The least above 0, and the greatest. */
  least: number;
  most: number;
  /** The indices of the first link that amplifies or, in dB, loses nothing. */
  firstLossless?: { indices: string; gain: number };
}
export const isLinear = ({ unit }: Pick<GainSummary, "unit">): boolean => unit === "linear" || unit === "amplitude";

const namesReceivedPower = (name: string): boolean =>
  /(?<![a-z])(dB ?[mW]|dBmW|RSSI|RSRP)(?![a-z])|[a-z]dB[mW]|(rx|received)[ _]?power|接收功率/i.test(name);

/** The pairs or the users. */
interface Outage {
  noun: string;
  floors: string;
  maxOutage: Float64Array;
  sinrFloor: Float64Array;
  hasFading: boolean;
}
const unguarded = ({ maxOutage, sinrFloor }: Outage): number =>
  maxOutage.findIndex((outage, k) => outage > 0 && sinrFloor[k] === 0);

/** The levels as they were given, and in W, with each pair's cap. */
interface Levels {
  given: unknown;
  levels: Float64Array;
  caps: Float64Array;
}
/** A level that equals a cap but for rounding is the cap. */
export const isWithin = (level: number, cap: number): boolean => level <= cap * (1 + 1e-10);
const highestCap = ({ caps }: Levels): number => caps.reduce((most, cap) => Math.max(most, cap), 0);
const unusedLevels = (subject: Levels): number[] =>
  Array.from(subject.levels).filter((level) => !isWithin(level, highestCap(subject)));
const LISTS_POWERS = 'the key lists the powers themselves, such as ["50 mW", "100 mW"], and not how many there are';

/** "pair 3", or "pair 3, pair 5 and 2 more". The MATLAB client counts each index anew, so each has its noun. */
function namePairs(pairs: number[]): string {
  const names = pairs.slice(0, 5).map((i) => `pair ${i}`);
  if (pairs.length > names.length) names.push(`${pairs.length - names.length} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** The pairs that can have no rate, and what they lack. */
interface Rateless {
  objective: Objective;
  pairs: number[];
  lack: string;
}

/** An allocation's powers that were given without a unit, each with its cap. */
export type BarePowers = { power: number; cap: number }[];
/** The units in which all of them keep to their caps, to within rounding. */
const unitsWithinCaps = (powers: BarePowers): string[] =>
  Object.entries({ dBm: (level: number) => fromDecibels(level - 30), mW: (level: number) => level / 1000 })
    .filter(([, toWatts]) => powers.every(({ power, cap }) => toWatts(power) >= 0 && toWatts(power) <= 1.02 * cap))
    .map(([unit]) => unit);
const farOutside = (powers: BarePowers): number | undefined =>
  powers.find(({ power, cap }) => power <= -1 || power >= Math.max(1, 2 * cap))?.power;

interface GivenOwners {
  allocation: LinkAllocation;
  channelCount: number;
  isMatrix: boolean;
  /** Pair 0's floor on its rate. */
  firstFloor: number;
}

/** Numbered from 1, with 0 for no pair, a list gives "pair 0" only channels without power. */
function looksOneBased({ allocation: { subLinks, unserved }, channelCount, firstFloor }: GivenOwners): boolean {
  const ofFirst = subLinks.filter(({ pair }) => pair === 0);
  if (unserved?.includes(0) || ofFirst.length === subLinks.length) return false;
  if (ofFirst.length === 0) return firstFloor > 0;
  return subLinks.length === channelCount && ofFirst.every(({ power }) => power === 0);
}

/** A figure that a result states, beside the one that it is held to. */
interface Claim {
  objective: Objective;
  stated: number;
  actual: number;
  tolerance: number;
}
const figures = ({ objective, stated, actual }: Claim): string[] =>
  [stated, actual].map((value) => formatValue(objective, value, 7));

export const RULES = {
  /** A handset sends 0.2 W, and a base station 40 W. Work on networks without users commonly sends 10 W. */
  transmitPower: rules(
    unusual("power", {
      isUsual: (watts, { hasUsers }) => watts < 5 || (hasUsers === false && watts === 10),
      units: ["dBm", "mW"],
      mostIfComputed: 50,
    }),
  ),
  harvest: rules(unusual("power", { isUsual: (watts) => watts < 0.1, units: ["mW", "µW"] })),
  /** The top of a harvester's curve. */
  saturation: rules(unusual("power", { isUsual: (watts) => watts < 1, units: ["mW", "µW"] })),
  /** A noise near 1 is a normalised one. A tenth of thermal leaves room for rounding, and for a cooled receiver. */
  noise: rules(
    unusual("power", {
      isUsual: (watts, noise) => watts === 0 || (watts <= 1 && watts >= 0.1 * thermalNoise(noise)),
      units: ["W/Hz"],
      // Noise is also typed without its minus sign, or without "/Hz".
      rewritten: ({ given, si }) =>
        !isBare(given) ? [`${String(given).trim()}/Hz`] : si > 1 ? [`-${si} dBm`, `-${si} dBm/Hz`] : [],
      mostIfComputed: 1e3,
      absurdity: (noise) =>
        noise.si > 1
          ? undefined
          : `is ${Math.round(inDecibels(thermalNoise(noise) / noise.si))} dB under the thermal noise in one channel, ${formatPower(thermalNoise(noise))}`,
    }),
  ),
  rate: rules(
    unusual("rate", {
      isUsual: (rate, { bandwidth = 1 }) => rate === 0 || rate >= Math.min(100, 1e-3 * bandwidth),
      units: ["Mbit/s", "bit/s/Hz"],
    }),
  ),
  /** A bandwidth of 1 gives rates in bit/s/Hz. */
  bandwidth: rules(unusual("frequency", { isUsual: (hertz) => hertz === 1 || hertz >= 1e3, units: ["kHz", "MHz"] })),

  /** Fitted curves have steepness x midpoint from 1 to 10. */
  steepness: rules(
    unusual<Reading & { midpoint: number }>("steepness", {
      isUsual: (slope, { midpoint }) => midpoint === 0 || slope * midpoint >= 0.05,
      units: ["/mW"],
    }),
  ),
  logistic: rules<Extract<Harvester, { model: "logistic" }>>({
    when(curve) {
      // The curve's efficiency peaks a little past its midpoint.
      const input = curve.midpoint + 1 / curve.steepness;
      return harvestedPower(curve, input) > input;
    },
    say: () => "near its midpoint, this curve gives more power than it receives",
  }),

  outage: rules<Outage>(
    {
      when: (devices) => unguarded(devices) >= 0,
      say: (devices) =>
        `guards only ${devices.floors}, and ${devices.noun} ${unguarded(devices)} has neither, so it does nothing there; set one of them`,
    },
    {
      when: ({ hasFading, maxOutage }) => hasFading && maxOutage.some((outage) => outage > 0),
      say: () => 'takes the gains for means, but they are drawn with fading; set fading.model to "none"',
    },
  ),

  powerLevels: rules<Levels>(
    {
      when: (subject) => unusedLevels(subject).length === subject.levels.length,
      say: (subject) =>
        `no level is within the cap of ${formatPower(highestCap(subject), 5)}, so no pair can send; ${LISTS_POWERS}`,
    },
    {
      when: (subject) => unusedLevels(subject).length > 0,
      say(subject) {
        const [least, ...others] = unusedLevels(subject);
        const which = `${formatPower(least, 5)}${others.length > 0 ? ", like each higher level," : ""}`;
        return `${which} is above the cap of ${formatPower(highestCap(subject), 5)}, so it is never used; raise pairs.maxPower, or write the top level as the cap is written`;
      },
    },
    {
      when: ({ given, levels: [level], caps }) =>
        !isList(given) && isBare(given) && level > 1 && Number.isInteger(level) && !caps.includes(level),
      say: ({ levels: [level] }) => `${level} is read as one level of ${level} W; ${LISTS_POWERS}`,
    },
  ),
  /** The pairs with a floor on their SINR that nothing obliges to send. */
  minSinr: rules<number[]>({
    when: (pairs) => pairs.length > 0,
    say: () =>
      "binds only the sub-links in use, so a pair that stays silent is exempt; set pairs.minChannels to 1 to bind every pair, or to 0 if silence is meant",
  }),
  rateless: rules<Rateless>({
    when: ({ pairs }) => pairs.length > 0,
    say: ({ objective, pairs, lack }) =>
      `${namePairs(pairs)} ${pairs.length > 1 ? "have" : "has"} ${lack}, which holds the value of ${objective} at 0; leave such pairs out of the cell`,
  }),
  /** Whether `pairToPair` has gains, but none on the diagonal that stands for `pair`. */
  diagonal: rules<boolean>({
    when: (isEmpty) => isEmpty,
    say: () =>
      "every direct gain, on its diagonal, is 0, so no pair can have a rate; put the pairs' own gains there, or give them as gains.pair",
  }),

  gain: rules<GainSummary>(
    {
      when: ({ linkCount, most }) => linkCount > 0 && most === 0,
      say: () => "every gain is 0; if small numbers were rounded away on writing, give them in dB",
    },
    {
      // More than is lost from the Moon.
      when: ({ most }) => most > 0 && most < 1e-25,
      say: ({ unit }) => `every link loses more than 250 dB; check the unit, which is "${unit}"`,
    },
    {
      when: (gain) => !isLinear(gain) && gain.least >= fromDecibels(-1) && gain.least < 1,
      say: ({ unit }) => `as "${unit}", every link loses under 1 dB; for linear gains, declare "unit": "linear"`,
    },
    {
      when: (gain) => isLinear(gain) && gain.firstLossless !== undefined,
      at: ({ firstLossless }) => firstLossless?.indices,
      say: ({ unit, firstLossless }) =>
        `a linear gain of ${firstLossless?.gain} amplifies the signal; ${unit === "linear" ? 'for a path loss, declare "unit": "path-loss-dB"' : "does it lack the path loss?"}`,
    },
    {
      when: ({ firstLossless }) => firstLossless !== undefined,
      at: ({ firstLossless }) => firstLossless?.indices,
      say: ({ unit }) => `0 dB is a link with no loss at all; write ${NO_LINK[unit]} for no link`,
    },
  ),
  /** What a file calls a gain's columns, or its array. */
  gainNames: rules<string[]>(
    {
      when: (names) => names.some(namesReceivedPower),
      say: (names) => `${show(names.find(namesReceivedPower))} is read as a gain, but a level in ${RECEIVED_POWER}`,
    },
    {
      when: (names) => names.length === 1 && /(^|[_ .])(re|real|im|imag)$/i.test(names[0]),
      say: ([name]) =>
        `${show(name)} looks like one part of complex coefficients; give both parts, with the unit "amplitude"`,
    },
  ),

  carrier: rules(
    unusual("frequency", {
      isUsual: (hertz) => hertz >= 3e7 && hertz <= 1e12,
      units: ["GHz", "MHz"],
      absurdity: () => "is far from any cellular band",
    }),
  ),
  radius: rules(unusual("length", { isUsual: (metres) => metres === 0 || metres > 2, units: ["km"] })),
  speed: rules<Reading & { mean: number; needed: number }>(
    unusual("speed", { isUsual: (speed) => speed < 50, units: ["km/h"], mostIfComputed: 150 }),
    {
      when: ({ mean, needed }) => needed > mean + 2 * Math.sqrt(mean),
      say: ({ mean, needed }) =>
        `the road holds ${Math.round(mean)} vehicles on average, but the devices need ${needed}, so it is drawn denser than its speed implies`,
    },
  ),
  referenceLoss: rules<{ given: unknown; decibels: number; hasDistance: boolean }>(
    {
      when: ({ given, decibels }) => isBare(given) && decibels > 0 && decibels < 1,
      say: ({ decibels }) =>
        `a bare ${decibels} is read as ${decibels} dB; for a linear gain of ${decibels}, write "${-inDecibels(decibels)} dB"`,
    },
    {
      // Free space loses 90 dB in the first kilometre at 750 MHz, and in the first metre only at 750 GHz.
      when: ({ decibels, hasDistance }) => decibels >= 90 && !hasDistance,
      say: ({ decibels }) =>
        `${decibels} dB is taken for the loss at 1 m; if it is the loss at 1 km, set referenceDistance to "1 km"`,
    },
  ),

  owner: rules<GivenOwners>(
    {
      when: ({ allocation, channelCount, isMatrix }) => isMatrix && channelCount === allocation.split.length,
      say: () => "a square reuse matrix is read with a row for each pair",
    },
    {
      when: (given) => !given.isMatrix && looksOneBased(given),
      say: () =>
        "looks numbered from 1, as pair 0 sends nothing; pairs count from 0, and -1 or null is no pair, so subtract 1",
    },
  ),
  powers: rules<BarePowers>({
    when: (powers) => farOutside(powers) !== undefined && unitsWithinCaps(powers).length > 0,
    say(powers) {
      const power = farOutside(powers);
      const mends = unitsWithinCaps(powers).map((unit) => `"${power} ${unit}"`);
      return `a bare ${power} is read as ${power} W; write ${mends.join(" or ")} if that is meant`;
    },
  }),
  value: rules<Claim>({
    when: ({ stated, actual, tolerance }) => Math.abs(stated - actual) > tolerance * actual,
    say: (claim) => `claims ${figures(claim).join(", but its allocation gives ")}`,
  }),
  upperBound: rules<Claim>({
    when: ({ stated, actual, tolerance }) => stated < (1 - tolerance) * actual,
    say: (claim) => `its upperBound of ${figures(claim).join(" is under its own value of ")}, so it is no bound`,
  }),
};
