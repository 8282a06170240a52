/** Tells the host the incumbent's sum rate and the bound, in nats; it answers whether to go on. */
export declare function keepGoing(sumRate: f64, bound: f64): bool;
