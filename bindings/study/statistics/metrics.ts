// What a study measures of each allocation.

/** An outage counts as zero in these. */
const TOTAL_METRICS = ["sumRate", "value", "minRate"] as const;
/** These describe an allocation, so an outage is left out. */
const ALLOCATION_METRICS = [
  "jain",
  "cellularRate",
  "pairPower",
  "cellularPower",
  "harvest",
  "split",
  "channels",
] as const;

/** One number a drop, in the order of the summary's columns. */
export const METRICS = [...TOTAL_METRICS, ...ALLOCATION_METRICS] as const;
export type Metric = (typeof METRICS)[number];

/** One number a device. In a distribution, an outage counts as zero for `pairRates`, and is left out of the others. */
export const DEVICE_METRICS = ["pairRates", "cellularRates", "harvests"] as const;
export type DeviceMetric = (typeof DEVICE_METRICS)[number];

/** Whatever has a distribution. */
export type Distributed = "rate" | Metric | DeviceMetric;

/** A mean under `Name`, with its 95% limits. Null where there is nothing to estimate from. */
export type WithLimits<Name extends string> = Record<Name | `${Name}Low` | `${Name}High`, number | null>;

export const countsOutageAsZero = (quantity: Distributed): boolean =>
  quantity === "rate" || (TOTAL_METRICS as readonly string[]).includes(quantity);
