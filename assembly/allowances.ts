// Every allowance for rounding. The proofs rest on these, and docs/bound.md says why each is enough.

/** Every floor is eased by this factor, so that rounding cannot make a model stricter than the instance. */
export const EASED: f64 = 1 - 1e-11;
/** Covers the rounding in a sum of up to a million terms. */
export const GENEROUS: f64 = 1 + 1e-10;
/** Each term of a bound is allowed this relative error: hundreds of times what its few dozen operations can make. */
export const ROUNDING: f64 = 1e-12;
/** Where a user's rate counts: the relative error allowed to the terms of a sub-link's ceiling, and to its range. */
export const CEILING_ROUNDING: f64 = 1e-13;
/** Under time switching the input counts this much higher and a floor this much lower, for the reason of EASED. */
export const SWITCHING_EASE: f64 = 1e-12;
/** A new end of a range stays this far, relatively, outside the root that it comes from. */
export const OUTSIDE_ROOT: f64 = 1e-6;
/** How far, relatively, an allocation may miss a floor: a thousandth of what the API allows. */
export const FLOOR_TOLERANCE: f64 = 1e-9;
/** The most that rounding to single precision changes a number by, relatively. */
export const SINGLE_ROUNDING: f64 = 6e-8;
/** A range narrower than this, relatively, is a point, and is not divided. */
export const NARROW: f64 = 1e-9;
/** A gain of less than this share of a problem's scale is not sought, as rounding would keep it from being proved. */
export const RESOLUTION: f64 = 1e-10;
/** The same in the units of the solver for one pair a channel. Under a fair objective, no proof tells such a value from 0. */
export const NEGLIGIBLE: f64 = 1e-8;

/** A zero gain becomes this: the link can still carry energy to others, and nothing divides by zero. */
export const LEAST_GAIN: f64 = 1e-60;
/** A weight of 0 becomes this, so that w / k is never 0 / 0. It can only raise a link's value. */
export const LEAST_LINK_WEIGHT: f64 = 1e-40;
/** Floors and slopes are clipped here, which only eases them, so that products of a few stay finite. */
export const HUGE: f64 = 1e70;
/** The power of a link that is on, but is best as quiet as it can be. */
export const FAINT: f64 = 1e-100;
/** Where the noise is this many times a pair's best gain, its rates and 1 / t are lost in the allowances above. */
export const SILENT_SPLIT: f64 = 1e15;
