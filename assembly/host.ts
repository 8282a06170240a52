/** Tells the host the incumbent's sum rate and value, and the bound; it answers whether to go on. */
export declare function keepGoing(sumRate: f64, value: f64, bound: f64): bool;
