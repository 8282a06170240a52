// Warns of a quantity that is valid, but physically absurd: it is read again in other units, to find what was meant.
import { InputError, type Warn } from "../problem/errors.js";
import { formatPower } from "../problem/format.js";
import { type Dimension, readQuantity, SI_UNITS, splitUnit } from "./units.js";

export interface Expectation {
  dimension: Dimension;
  isUsual: (si: number, bandwidth: number) => boolean;
  /** The units that a bare number may have been meant in, likeliest first. */
  units: string[];
  /** What is wrong with an unusual value even if it carries its unit. Without this, a unit settles the doubt. */
  absurdity?: (si: number, bandwidth: number) => string | undefined;
}

/** kT at 290 K, in W/Hz: -174 dBm/Hz. */
const THERMAL_DENSITY = 4e-21;
/** Room for rounding, and for a cooled receiver. */
const isAboveThermal = (noise: number, bandwidth: number): boolean => noise >= 0.1 * THERMAL_DENSITY * bandwidth;

export const EXPECTED = {
  /** A handset sends 0.2 W. */
  transmitPower: { dimension: "power", isUsual: (watts) => watts < 5, units: ["dBm", "mW"] },
  harvest: { dimension: "power", isUsual: (watts) => watts < 0.1, units: ["mW", "µW"] },
  /** The top of a harvester's curve. */
  saturation: { dimension: "power", isUsual: (watts) => watts < 1, units: ["mW", "µW"] },
  /** A noise of 1 is a normalised one. */
  noise: {
    dimension: "power",
    isUsual: (watts, bandwidth) => watts === 0 || (watts <= 1 && isAboveThermal(watts, bandwidth)),
    units: ["W/Hz"],
    absurdity: (watts, bandwidth) =>
      watts > 1
        ? undefined
        : `is ${Math.round(10 * Math.log10((THERMAL_DENSITY * bandwidth) / watts))} dB under the thermal noise in one channel, ${formatPower(THERMAL_DENSITY * bandwidth)}`,
  },
  rate: {
    dimension: "rate",
    isUsual: (rate, bandwidth) => rate === 0 || rate >= Math.min(100, 1e-3 * bandwidth),
    units: ["Mbit/s", "bit/s/Hz"],
  },
  /** A bandwidth of 1 gives rates in bit/s/Hz. */
  bandwidth: { dimension: "frequency", isUsual: (hertz) => hertz === 1 || hertz >= 1e3, units: ["kHz", "MHz"] },
  carrier: {
    dimension: "frequency",
    isUsual: (hertz) => hertz >= 3e7 && hertz <= 1e12,
    units: ["GHz", "MHz"],
    absurdity: () => "is far from any cellular band",
  },
  radius: { dimension: "length", isUsual: (metres) => metres === 0 || metres > 2, units: ["km"] },
  speed: { dimension: "speed", isUsual: (speed) => speed < 50, units: ["km/h"] },
} satisfies Record<string, Expectation>;

/** People type few digits. A number with more was computed, as 10^(37/10) mW is, by someone who knew its unit. */
const looksTyped = (value: number): boolean => Number(value.toPrecision(4)) === value;

function isUsualText(text: string, { dimension, isUsual }: Expectation, bandwidth: number): boolean {
  try {
    return isUsual(readQuantity(text, dimension, "", bandwidth), bandwidth);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Warns if `given`, which was read as `si`, is not what `expected` describes. Tells whether it did. */
export function doubt(
  expected: Expectation,
  given: unknown,
  si: number,
  field: string,
  warn: Warn | undefined,
  bandwidth = 1,
): boolean {
  if (!warn || expected.isUsual(si, bandwidth)) return false;
  const isBare = typeof given !== "string" || splitUnit(given)?.unit === "";
  const absurdity = expected.absurdity?.(si, bandwidth);
  if (!absurdity && !(isBare && looksTyped(si))) return false;
  // Noise is also typed without its minus sign, or without "/Hz".
  const inOtherUnits = expected.units.map((unit) => `${si} ${unit}`);
  const ofNoise = isBare ? [`-${si} dBm`, `-${si} dBm/Hz`] : [`${String(given).trim()}/Hz`];
  const readings = [
    ...(isBare ? inOtherUnits : []),
    ...(expected === EXPECTED.noise && (si > 1 || !isBare) ? ofNoise : []),
  ];
  const mends = readings.filter((text) => isUsualText(text, expected, bandwidth)).map((text) => `"${text}"`);
  const reading = isBare ? `a bare ${si} is read as ${si} ${SI_UNITS[expected.dimension]}` : String(given).trim();
  const fault = absurdity ? `${reading}${isBare ? ", which" : ""} ${absurdity}` : reading;
  warn(`${field}: ${fault}${mends.length > 0 ? `; write ${mends.join(" or ")} if that is meant` : ""}`);
  return true;
}

/** Passes on the first warning about each field: the values of a sweep or a list share their slip. */
export function oncePerField(warn: Warn | undefined): Warn | undefined {
  const heard = new Set<string>();
  return (
    warn &&
    ((message) => {
      const field = message.split(": ")[0].replace(/\[\d+\]/g, "");
      if (!heard.has(field)) warn(message);
      heard.add(field);
    })
  );
}
