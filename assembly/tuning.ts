// Every tuned constant, with its reason. They decide how fast the solvers are, and how good `dual`'s answer is; no proof
// depends on any. A unit is `Objective.unit`, which is 1 nat in a cell of ordinary SINRs.

// ---- The budget of `dual`, with one pair a channel ----

/** `dual` stops at this gap. Its few nodes would seldom prove a tighter one. */
export const SOUGHT_GAP: f64 = 0.005;
/** The work that a gap of 1% is worth. It grows as the gap's fourth power, since a wide gap often means a poor rounding. */
export const WORK_AT_ONE_PERCENT: f64 = 4500;
/** That is for a cell of up to this many sub-links, and grows with more. */
export const USUAL_LINKS: f64 = 150;
/** The most for any gap, and for a search that has found nothing: about 50 ms, and ten times a large root's work. */
export const MOST_WORK: f64 = 5e6;
export const MOST_WORK_PER_LINK: f64 = 600;

// ---- Presolve ----

/** A pair's least count of channels is sought up to this many. Each count costs a pass over the channels. */
export const MOST_COUNTED: f64 = 32;
/** Halvings for an estimate; and for a rate that seems to miss its floor, which an error will state. */
export const BISECTIONS = 8;
export const FINE_BISECTIONS = 40;
/** Rounds of tightening that a node gets even if its own ranges have not changed. */
export const PROPAGATION_ROUNDS = 2;

// ---- The relaxation, with one pair a channel ----

/** tau, in units. It starts where nearly every column has a share, and ends at about what rounding one channel costs. */
export const FIRST_TAU: f64 = 1.5;
export const FINAL_TAU: f64 = 0.14;
/** The first linearisation point, over the least t. */
export const FIRST_T: f64 = 3.3;
/** Over tau. With no weight on its rate, a pair's powers would jump with the multipliers, and Newton's method stall. */
export const LEAST_WEIGHT: f64 = 0.02;
/** Over tau. Two steps in a row that gain less end a minimisation, which halves the passes where it has kinks. */
export const STALL: f64 = 0.1;
/** From one tau to the next. Newton's method follows the minimum over such a step in two or three passes. */
export const COOLING: f64 = 0.38;
/** Over tau: the imbalance that is left in the multipliers, and the score that is left at stake in t0. */
export const IMBALANCE: f64 = 0.25;
export const LINEARISATION_STAKE: f64 = 0.32;
/** The root may be this much looser. No node is to be closed there, and most solves end there. */
export const ROOT_LOOSENESS: f64 = 2;
/** Below the root, tolerances are this much tighter while there is no allocation, to prove infeasible what nearly is not. */
export const EMPTY_HANDED_LOOSENESS: f64 = 0.001;
/** Tolerances hold as they stand up to this many channels, and grow with more. */
export const USUAL_CHANNELS: f64 = 30;
/** In one step a multiplier falls at most to this share: near 0, the dual function is far from quadratic. */
export const MOST_FALL: f64 = 0.2;
/** A pair that has lost its channels keeps this share of its sensitivity to t, or it would never win one back. */
export const KEPT_SENSITIVITY: f64 = 0.3;
/** The relative residual of conjugate gradients. A damped step needs only its direction; the polish must meet floors. */
export const NEWTON_ACCURACY: f64 = 0.15;
export const POLISH_ACCURACY: f64 = 1e-3;

/** Above this many sub-links, pricing a short list saves more than making it costs. */
export const MOST_LISTED = 4000;
/** A channel lists up to so many pairs that are within tau of winning it, and this many units more. */
export const MOST_NEAR = 6;
export const LISTING_MARGIN: f64 = 0.3;
/** A pair also lists so many of its own best sub-links, or a weak pair's multiplier would find nothing to buy. */
export const OWN_BEST = 32;
/** The most of those, where a pair needs many channels. */
export const MOST_OWN_BEST = 96;

/** Rounds for the first guess of the water level and of the energy efficiency. Newton's method does the rest. */
export const LEVEL_ROUNDS = 8;
export const DINKELBACH_ROUNDS = 6;
/** Limits that end a minimisation at a kink. Any multipliers give a bound, so no harm follows. */
export const MOST_DUAL_STEPS = 25;
export const MOST_LINEARISATIONS = 3;
export const MOST_BACKTRACKS = 8;
export const MOST_PINNING_ROUNDS = 3;
/** A step must gain this share of what its slope promises (Armijo's rule). */
export const ARMIJO: f64 = 1e-3;
/** No multiplier of a whole floor goes above this many times the cell's worth; only an infeasible cell gets near it. */
export const HIGHEST_MULTIPLIER: f64 = 1e4;
/** A user's rate may take most of a link's curvature, but not more than leaves this share. */
export const LEAST_BEND: f64 = 0.05;
/** Up to so many pairs, a factorisation beats conjugate gradients, which take at most so many steps. */
export const MOST_DENSE_PAIRS = 24;
export const MOST_GRADIENT_STEPS = 100;
/** Where a user's rate counts: steps in ln(1 + SINR) that look for a turn of the slope, and steps that close in on it. */
export const SCAN_STEPS = 4;
export const REFINEMENTS = 8;

// ---- The proof ----

/** The proof may lie this share of the node's distance from the cutoff above the best that its multipliers give. */
export const PROOF_TOLERANCE: f64 = 0.15;
/** That distance counts up to this share of the value, so that the root's bound is tight without an incumbent. */
export const MOST_LEAD: f64 = 0.005;
/** In units: how far a channel's multiplier may lie under its best profit. Far lower, a pair's count would be mispriced. */
export const MOST_DISCOUNT: f64 = 2;
/** In units: where a user's rate counts, a sub-link this far from winning needs no close ceiling. */
export const FAR_FROM_WINNING: f64 = 0.3;
/** Halvings of a sub-link's range for that ceiling, and budget prices tried at one split. Stopping only loosens the bound. */
export const MOST_CEILING_DEPTH = 16;
export const MOST_LAMBDAS = 10;
/** Tries to close a node by pushing its multipliers outwards, and by a lower tau, before it is divided. */
export const MOST_PUSHES = 4;
export const MOST_SHARPENINGS = 10;

// ---- Rounding ----

/** The share of a search's work that may go to roundings that the relaxation does not vouch for. */
export const ROUNDING_SHARE: f64 = 0.15;
/** The same with those that it does vouch for. Without a limit, polishes that keep failing can take most of a search. */
export const PROMISING_SHARE: f64 = 0.3;
/** In units: the most profit that a choice may lose. With more choices, the local search is slower and no better. */
export const CHOICE_MARGIN: f64 = 0.45;
/** In units: a sweep that gains less is the last. */
export const LEAST_SWEEP_GAIN: f64 = 0.1;
/** In units: what missing a whole floor costs. A low penalty lets the search pass through such assignments. */
export const SHORTFALL_PENALTY: f64 = 10;
/** The polish can often make up for a floor that the model misses by this share. */
export const MOST_SHORTFALL: f64 = 0.1;
/** Where it cannot, the margin and the penalty rise by the first factor, up to the second. */
export const ESCALATION: f64 = 8;
export const MOST_PENALTY_FACTOR: f64 = 512;
/** A floor's slack is worth nothing from 1 / STIFFNESS on: the polish can trade only so much of it to other pairs. */
export const STIFFNESS: f64 = 5;
/** Under max-min: the weight of a pair's squared shortfall from the level, over its even share of the score. */
export const LEVEL_PENALTY: f64 = 25;
/** Those two shares once `exact` is past the budget of `dual`. By then the incumbent is mostly the optimum. */
export const EXHAUSTIVE_ROUNDING_SHARE: f64 = 0.02;
export const EXHAUSTIVE_PROMISING_SHARE: f64 = 0.15;
/** The choices on one channel, and the factor within which two powers are one choice. */
export const MOST_CHOICES = 48;
export const DISTINCT_POWERS: f64 = 1.02;
/** A receiver that would need more than this many times noise + t0 misses its harvest floor. */
export const MOST_SPLIT_GROWTH: f64 = 100;
/** Limits that only a large cell reaches. */
export const MOST_ROUNDING_SWEEPS = 10;
export const MOST_EXCHANGES = 32;

// ---- Branching ----

/** A count settles all of a pair's shares, so it scores this many times what one of them does. */
export const COUNT_PREFERENCE: f64 = 2;
/** The same for "one channel or more", which also tightens the pair's floors. It saves a sixth of the work at 10 x 30. */
export const SINGLE_PREFERENCE: f64 = 6;
/** For what the rate model misses, a divided sub-link counts at least at this share of its rate. */
export const LEAST_LOSS: f64 = 0.01;
/** A decision that scores under this share of tau may be the smoothing's doing. */
export const WITHIN_SMOOTHING: f64 = 0.5;
/** One that scores under this share of the node's lead, taken up to so many units, does not explain that lead. */
export const UNEXPLAINED: f64 = 0.01;
export const MOST_EXPLAINED: f64 = 5;
/** Where the widest range is divided, a channel's owner comes first: it counts as wider than any interval. */
export const OWNER_WIDTH: f64 = 1.25;

// ---- The interior-point method ----

/** A start is taken to be this far inside each constraint, relatively, with tau this share of a sub-link's rate. */
export const WARM_MARGIN: f64 = 0.015;
export const WARM_TAU: f64 = 4e-3;
/** The same for a second start, after three steps shorter than SHORT_STEP have shown the first to be jammed. */
export const COLD_MARGIN: f64 = 0.2;
export const COLD_TAU: f64 = 0.02;
export const SHORT_STEP: f64 = 0.05;
/** Near the end, a negative pivot counts this many times, which holds its q still while the rest converges. */
export const HELD_PIVOT: f64 = 1e3;
/** In units: what missing a whole floor costs in a polish. It lies above the multipliers of nearly all feasible cells. */
export const POLISH_PENALTY: f64 = 100;
/** In the others, it rises to this many times a floor's multiplier, or the polish would rather miss that floor. */
export const HEADROOM: f64 = 20;
/** A budget's penalty over a floor's. No allocation can overspend, so a floor must give way first. */
export const BUDGET_PENALTY: f64 = 100;
/** Over its penalty: the first price of a floor that is missed, and the highest first price of any. */
export const SHORTFALL_PRICE: f64 = 0.6;
export const BELOW_PENALTY: f64 = 0.99;
/** The factor on tau in a step. It follows the square of what the last step left undone, within these limits. */
export const FIRST_CENTRING: f64 = 0.09;
export const LEAST_CENTRING: f64 = 0.01;
export const MOST_CENTRING: f64 = 0.5;
/** A step goes this share of the way to the nearest boundary. */
export const TO_BOUNDARY: f64 = 0.995;
/** A lone variable's step that would cover this many times its slack is made to cover the second share of it. */
export const OVERSHOOT: f64 = 2;
export const BRACED: f64 = 0.9;
/** A step may take at most this share off t, or add this multiple to it: 1 / t is far from quadratic. */
export const MOST_SPLIT_FALL: f64 = 0.6;
export const MOST_SPLIT_RISE: f64 = 3;
/** A step may take at most this share off a logarithm's argument, so that Newton's model of it holds. */
export const MOST_ARGUMENT_FALL: f64 = 0.75;
/** What is left of p's pivot, at the least, as a share of what a user's rate takes from it. */
export const KEPT_PIVOT: f64 = 0.05;
/** A polish ends after so many steps, or at this relative gap once its steps gain under so many times that gap. */
export const MOST_ITERATIONS = 60;
export const POLISH_GAP: f64 = 1e-6;
export const RESTING: f64 = 10;

/** With shared channels: what missing a whole floor costs, over the score's size. */
export const SHARED_POLISH_PENALTY: f64 = 1e4;
/** In nats. Adding the gradient's size over this to the Hessian keeps a step where its model holds. */
export const POLISH_REACH: f64 = 2;
/** The polish gives up after so many steps in a row that are shorter than this. */
export const JAMMED_STEP: f64 = 0.02;
export const JAMMED_STEPS = 4;
/** From this step on, negative curvature is kept. That converges faster near a maximum, and is unsafe far from one. */
export const USUAL_ITERATIONS = 12;
/** A link under this SINR is turned off after the polish, and no power falls below the second share of any noise. */
export const IDLE_SHARE: f64 = 1e-4;
export const UNHEARD: f64 = 1e-9;

// ---- `gcra` ----

/** What missing a whole floor costs, in a typical sub-link's worth: above nearly all multipliers. More slows the NLPs. */
export const GCRA_PENALTY: f64 = 3e3;
/** The factor on that penalty once a shortfall has proved cheaper than meeting the floor. */
export const GCRA_PENALTY_RISE: f64 = 30;
/** With every channel idle: a budget's multiplier in a typical sub-link's worth, and t over its least. */
export const GCRA_FIRST_BUDGET: f64 = 0.5;
export const GCRA_FIRST_SPLIT: f64 = 1.1;
/** The energy of a user that a receiver depends on counts at most this many times its multiplier. It spares NLPs. */
export const MOST_MARKUP: f64 = 10;
/** Where harvests are tight OA converges slowly and its masters grow hard; the next convexification is the better buy. */
export const MOST_CUTS = 12;
/** Rounds that move an unused sub-link's tangent towards its best powers. With none, rates are a little lower. */
export const TANGENT_ROUNDS = 3;
/** Unused sub-links get a multiplier on their floors once one in use has this share of its pair's weight. Less loosens cuts. */
export const BINDING_FLOOR: f64 = 0.1;
/** A master's node is divided once its relaxation is known to this share of its lead over the cutoff. */
export const MASTER_NODE_ACCURACY: f64 = 0.25;
/** Ends a master's relaxation that rounding keeps from converging. */
export const MOST_MASTER_COLUMNS = 200;

// ---- `greedy` ----

/** A pair's powers are evened out once its channels have grown by this factor, so that all steps take linear time in them. */
export const SPREAD_GROWTH: f64 = 1.125;

// ---- The local search, with several pairs a channel: power control on one channel ----

/** While moves are tried, relative changes under this are held back. Finer settling finds no better moves. */
export const TRIAL_CHANGE: f64 = 0.1;
export const TRIAL_STEPS = 8;
/** The same where floors bind; and for the last settling, whose slow steps still add 0.1% to the rate of 50 links. */
export const HELD_CHANGE: f64 = 0.02;
export const FINE_CHANGE: f64 = 3e-4;
export const FINE_STEPS = 300;
/** A link within this share of its SINR floor pays for what it forces on others, up to this multiple of its cap. */
export const MOST_SURPLUS: f64 = 0.2;
export const MOST_LOAD: f64 = 2;
/** A link on its floor counts as answering a price this much. At 0, the price's step would have no limit. */
export const HELD_SLOPE: f64 = 0.1;
/** A floor's fine is this power of the shortfall. It grows no steeper below the second share, and a power keeps the third in a step. */
export const FLOOR_STIFFNESS = 8;
export const STEEPEST_AT: f64 = 0.6;
export const STEEPEST_FALL: f64 = 0.4;
/** Turns in a step that seek the base station's price, until the user's floor is met this closely. */
export const PRICE_TURNS = 4;
export const BASE_TOLERANCE: f64 = 5e-4;
/** A user's power rises by at most this factor in a step, so that the links can follow. */
export const MOST_USER_RISE: f64 = 1.3;

// ---- The local search: moves ----

/** A move must gain this share of a link's mean worth. Smaller gains are mostly the settling of earlier moves. */
export const LEAST_MOVE_GAIN: f64 = 0.01;
/** A move is given up when so many more steps like the last would not make it pay, with this share of a rival's fine won back. */
export const HOPED_STEPS: f64 = 3;
export const HOPED_RECOVERY: f64 = 0.9;
/** A link enters at this SINR, which gives its rivals time to make way. */
export const ENTRY_SINR: f64 = 20;
/** A link tries to enter, or to replace a rival, only if it is worth this share of its first-order cost. */
export const ENTRY_PROMISE: f64 = 0.2;
export const SWAP_PROMISE: f64 = 0.5;
/** Rivals tried on a channel that has no room, and moves for each pair before a channel is left alone. */
export const FULL_CHANNEL_RIVALS = 3;
export const MOST_MOVES_A_PAIR = 10;
/** Steps for another channel's links to settle, when they are tried as a whole. */
export const BORROWED_STEPS = 8;
/** Channels that a pair tries to move to, pairs that may displace each other in turn, and transfers of a pair in a round. */
export const CHANNELS_TRIED = 4;
export const LONGEST_CHAIN = 3;
export const MOST_TRANSFERS: f64 = 16;

// ---- The local search: prices across channels ----

/** A budget's first price and slope, over the pair's weight times its channels. Low prices let the best links show. */
export const FIRST_LAMBDA: f64 = 0.3;
export const FIRST_BEND: f64 = 0.1;
/** The share of Newton's step that the price takes, as all pairs move at once; and how far one link may exceed the budget. */
export const BUDGET_BEND: f64 = 0.5;
export const MOST_OVERSPENDING: f64 = 1.5;
/** While overspending keeps this share of itself, the price's step grows by the second factor, up to the third. */
export const SLOW_PROGRESS: f64 = 0.6;
export const STRIDE_GROWTH: f64 = 1.5;
export const MOST_STRIDE: f64 = 8;
/** On power levels, the price falls by this factor while another level would fit. */
export const SPARE_BUDGET_FALL: f64 = 0.8;
/** Floors are aimed at from this share above, so that iterates meet them before they converge; and at the end. */
export const FLOOR_MARGIN: f64 = 0.015;
export const LAST_MARGIN: f64 = 0.002;
/** The most that a floor is worth: a nat over the pair's weight, and a whole rate floor or a needed link over the best link. */
export const RATE_FINE: f64 = 10;
export const DUE_FINE: f64 = 2;
export const FLOOR_FINE: f64 = 20;
/** A rate floor's multiplier is multiplied by this power of the shortfall in each sweep, within this factor. */
export const NU_STIFFNESS = 4;
export const NU_STEP: f64 = 3;
/** It stays above this share of the fine, from where it can rise in a few sweeps; and at the end. */
export const LEAST_NU: f64 = 0.02;
export const LAST_NU: f64 = 1e-5;
/** In nats a link: the span over which a floor's worth falls off. So many spans above the floor, it is not priced. */
export const DUE_SPAN: f64 = 2;
export const AMPLE_SLACK: f64 = 1.5;
/** A pair's fines rise by this factor after each round in which it misses a floor. */
export const URGENCY_RISE: f64 = 3;
export const MOST_URGENCY: f64 = 1e6;
/** While nothing is feasible, all fines rise by this factor, and a move must gain this share of the rise. */
export const CAUTION_RISE: f64 = 4;
export const MOST_CAUTION: f64 = 1e4;
export const CAUTIOUS_SCORE: f64 = 0.1;
/** What a rise of t by a factor e is taken to cost: at least this share of the best link, and at most this share of the fine. */
export const LEAST_SPLIT_LOSS: f64 = 5e-5;
export const MOST_SPLIT_LOSS: f64 = 0.02;
/** For a pair that still lacks its links: that cost over the fine, and its t over the least. Otherwise it could never enter. */
export const WAITING_LOSS: f64 = 0.01;
export const WAITING_SPLIT: f64 = 2;
/** While SINR floors are phased in, t rises by at most this much. An early high t would drive good links off. */
export const RAMP_SPLIT: f64 = 50;
/** Within this share of the least input, a price of energy is steered by these factors, as the true one has a pole. */
export const KNEE: f64 = 0.02;
export const ENERGY_RISE: f64 = 1.25;
export const ENERGY_FALL: f64 = 0.9;
/** Each restart doubles that share fewer times than this, at random. A wider knee shows a receiver's need from further away. */
export const KNEE_DOUBLINGS = 8;
/** One link's step raises the price of energy by at most the inverse of this. */
export const LEAST_ENERGY_DIVISOR: f64 = 0.25;
/** Max-min is approached by alpha-fair utilities from the first alpha to the last. A high alpha at once freezes a poor assignment. */
export const FIRST_STIFFNESS = 2;
export const LAST_STIFFNESS = 8;
/** A fair utility is shifted by this share of the pair's rate, so that it is finite at 0: under max-min, and for the logarithm. */
export const LEVEL_SHIFT: f64 = 0.3;
export const LOG_SHIFT: f64 = 0.01;
/** A pair's first rate over what it could have alone, and the least weight that it keeps under max-min. */
export const FIRST_FAIR_SHARE: f64 = 0.1;
export const LEAST_EMPHASIS: f64 = 1e-3;

// ---- The local search: sweeps, rounds and restarts ----

/** Sweeps over the channels that phase the floors in, that follow a round of moves, and that end a descent. */
export const FIRST_SWEEPS = 12;
export const ROUND_SWEEPS = 10;
export const LAST_SWEEPS = 6;
/** Steps on a channel in a sweep, and on all together if that is more. Prices move between sweeps, so more are wasted. */
export const SWEEP_STEPS = 2;
export const SOLE_CHANNEL_STEPS = 8;
export const SWEEP_CHANGE: f64 = 0.005;
/** Sweeps end once the value moves by less than this share of their tolerance. */
export const QUIET_SWEEP: f64 = 0.01;
/** Rounds of moves go on while they gain this share. */
export const WORTH_A_ROUND: f64 = 1e-3;
export const IDLE_ROUNDS = 1;
export const MOST_LOCAL_ROUNDS = 12;
/** Rounds that a first descent, and a later one, may take to meet the floors. */
export const PATIENCE = 12;
export const KICK_PATIENCE = 4;
/** A descent within this share of the best is settled finely, and one within the second is polished. */
export const WORTH_FINISHING: f64 = 0.01;
export const WORTH_POLISHING: f64 = 2e-3;
/** Tries to scale powers back into their limits before a point is given up. */
export const TRIMMING_TURNS = 3;
/** Starts from one link alone, in `local` and in `dual`. With alike gains, the best allocation has few links on. */
export const FIRST_SINGLE_STARTS: f64 = 6;
export const SINGLE_STARTS: f64 = 20;
/** With no allocation: the share of restarts that begin afresh, and of the others that return to the nearest miss. */
export const FRESH_STARTS: f64 = 0.15;
export const RETURNS: f64 = 0.5;
/** The share of kicks that clear a channel, the pairs that another kick moves, and the share that stay on power levels. */
export const CLEARING_KICKS: f64 = 0.5;
export const MOST_KICKED_PAIRS = 3;
export const KICKS_ON_LEVELS: f64 = 0.5;

// ---- The budget of `dual`, with several pairs a channel ----

/** Restarts get this work times the root's gap, and at most that of so many descents. */
export const EXPLORATION_WORK: f64 = 3e6;
export const MOST_KICKS: f64 = 30;
/** The tree's work: about 25 ms, or this much for each gain in a large network. */
export const SEARCH_WORK: f64 = 2.5e6;
export const SEARCH_WORK_A_GAIN: f64 = 250;
/** With no allocation, restarts get this much more. It comes in slices, between which the tree may prove infeasibility. */
export const HUNT_WORK: f64 = 1e7;
export const HUNT_SLICES = 8;
/** The work on one channel of few links: about 10 ms, which proves most drops of 10 links. */
export const ONE_CHANNEL_WORK: f64 = 1e6;

// ---- Branch-and-price, with several pairs a channel ----

/** As shares of the score's size: a node's error stays under the first, and under this share of the gap asked for, but above the last. */
export const MOST_ERROR: f64 = 2e-3;
export const GAP_SHARE: f64 = 0.2;
export const LEAST_ERROR: f64 = 1e-11;
/** The gap that is assumed to be asked for, until there is an incumbent to read it from. */
export const USUAL_GAP: f64 = 1e-3;
/** Until a value above 0 is known, the score's size is taken to be at least this share of the presolve's ceiling. */
export const BLIND_SIZE: f64 = 1e-3;
/** A node that stays open needs no error under this share of its lead over the cutoff, and no proof under the second. */
export const LEAD_SHARE: f64 = 0.1;
export const PROOF_LEAD_SHARE: f64 = 0.25;
/** Nor does its proof give away more than this share of the score. A much closer proof runs out of work. */
export const MOST_SLACK: f64 = 0.01;
/** A proof that is to close a node may give away this share of the room under the cutoff. */
export const CLOSING_SHARE: f64 = 0.9;
/** A node is bounded at most this often before it is divided; and before it is given up, if nothing is left to divide. */
export const MOST_VISITS = 6;
export const MOST_LEAF_VISITS = 30;

/** In branching: what a sub-link that misses its whole floor at the true split costs, over its even share of the score. */
export const MISSED_FLOOR: f64 = 0.2;

/** The master is solved to this share of the last error, which at a new node is taken to be the second share of the score. */
export const MASTER_SHARE: f64 = 0.1;
export const FIRST_ERROR: f64 = 0.02;
/** A price of 0 moves as if it were this share of a pair's part of the score. */
export const LEAST_PRICE: f64 = 0.1;
/** No price rises above this many times the score's size: there, the allowance for rounding would hide a usual gap. */
export const MOST_PRICE: f64 = 1e8;
/** Column generation at one node stops after this many rounds. */
export const MOST_ROUNDS = 100;

/** Below the root, rounding gets this share of the work; and every node whose best division explains under the second share of its lead. */
export const SHARED_ROUNDING_SHARE: f64 = 0.2;
export const NEARLY_WHOLE: f64 = 0.1;

/** The root's proof is what `dual` reports, and gets this many times a node's work. */
export const ROOT_PROOF: f64 = 16;

/** One channel's own search reports after this much work. */
export const SLICE_WORK: f64 = 5e4;
/** A node's first proof gets this work, or this much for each gain in a large network. */
export const PROOF_WORK: f64 = 3e5;
export const PROOF_WORK_A_GAIN: f64 = 20;
/** The same, added up, for column generation at one node. Only a stalled one reaches it. */
export const GENERATION_WORK: f64 = 1e9;
export const GENERATION_WORK_A_GAIN: f64 = 2000;
/** A pass turns links on and off on at least so many channels, and on each within so many passes. That saves a fifth of the work. */
export const CHANNELS_A_PASS = 10;
export const LONGEST_PERIOD = 16;
/** The proximal term falls after a step that kept half its promise, rises after one that went wrong, and starts lower in a warm pool. */
export const PROXIMAL_FALL: f64 = 3;
export const PROXIMAL_RISE: f64 = 2.5;
export const WARM_PROXIMAL_WEIGHT: f64 = 0.1;
/** The master starts this far inside its rows, relatively. */
export const MASTER_MARGIN: f64 = 0.1;
/** A column joins the pool if it gains this share of its channel's part of the error. */
export const WORTH_A_COLUMN: f64 = 0.01;
/** The pool's room: a blend needs a column for each channel and each binding row, and the rest serves later nodes. */
export const COLUMNS_PER_CHANNEL = 6;
export const COLUMNS_PER_PAIR = 12;
/** Power control at given prices: its steps, the share by which it aims above floors, and a floor's fine over the link's worth. */
export const PRICING_STEPS = 30;
export const PRICING_MARGIN: f64 = 1e-3;
export const PRICING_FINE: f64 = 100;

// ---- One shared channel ----

/** Newton's method with floors stops when this share of a link's mean coefficient is left to gain. */
export const TRIAL_RESIDUAL: f64 = 1e-3;
export const FINE_RESIDUAL: f64 = 1e-8;
export const MOST_NEWTON_STEPS: f64 = 30;
/** About a second. Past some 400 links it allows fewer steps, and past 1200 none. */
export const NEWTON_WORK: f64 = 1e8;
/** A floor's penalty, the least curvature, and the damping while a floor is missed, over that mean coefficient. */
export const FLOOR_PENALTY: f64 = 1e3;
export const LEAST_CURVATURE: f64 = 1e-8;
export const MISSED_FLOOR_DAMPING: f64 = 0.02;
/** In nats. Adding |gradient| / REACH to the Hessian keeps a step where its model holds. */
export const REACH: f64 = 3;

/** A node's residual may be this share of its bound's excess. At 0.5 it misleads the branching, into six times the nodes. */
export const NODE_RESIDUAL: f64 = 0.1;
/** A silent link is divided at this share of its greatest rate, and at 1 nat at most. A half takes twice the nodes. */
export const SILENT_DIVISION: f64 = 0.15;
/** A node is bounded again, undivided, once a range of rates has shrunk by this share. It saves a fifth of the work. */
export const WORTH_BOUNDING_AGAIN: f64 = 0.1;
/** Up to this share of links on, branching on which link is at its cap halves the nodes. With more, it multiplies them. */
export const FEW_ON: f64 = 0.25;

/** With more links than this, clusters give a lower bound than the tree does in the same time. */
export const MOST_SEARCHED_LINKS = 24;
/** Each round's clusters have this many more links, up to a size that the tree still closes in a second or so. */
export const CLUSTER_GROWTH = 4;
export const LARGEST_CLUSTER = 16;
/** The interference that clusters leave out costs far more than this gap. */
export const CLUSTER_GAP: f64 = 0.05;
export const CLUSTER_WORK: f64 = 1e8;
/** Beyond this many updates of a factorisation, a new one serves better. */
export const MOST_BENDS = 32;
/** One ascent lowers a power to this share at most, since its logarithm would otherwise run off. */
export const DEEPEST_FALL: f64 = 1e-9;
/** Ends the search for the common level of max-min, if rounding keeps it from closing. */
export const MOST_LEVEL_STEPS = 200;
