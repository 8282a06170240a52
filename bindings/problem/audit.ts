// The constraints on an allocation, and how each kind is judged.

/**
 * The name of a constraint, which is usually its key in the instance.
 * Under `maxOutage`, `minSinr` is the floor with its margin, and stands in for `minLinkRate` or a user's `minRate`.
 * The limit of `powerLevels` is the nearest level.
 * The rules of an allocation's form are listed only when broken:
 * - `minPower` with a limit of 0: no power is negative.
 * - `minSplit`, `maxSplit`: a split lies from 0 to 1.
 * - `idlePower`: a channel without an owner carries no pair power.
 * - `pairsPerChannel` with a limit of 1: a channel takes one pair.
 * - `unservedChannels`: a pair that is not served owns no channel.
 */
export type ConstraintKind =
  | "minRate"
  | "minLinkRate"
  | "minHarvest"
  | "minSinr"
  | "minChannels"
  | "maxChannels"
  | "split"
  | "powerLevels"
  | "pairsPerChannel"
  | "maxPower"
  | "minPower"
  | "minSplit"
  | "maxSplit"
  | "idlePower"
  | "unservedChannels";

/** One constraint, and how well an allocation meets it. */
export interface Constraint {
  /** Which constraint it is. */
  kind: ConstraintKind;
  /** Whether it applies to a pair, a cellular user or a channel. */
  device: "pair" | "cellular" | "channel";
  /** Which pair, user or channel, from 0. */
  index: number;
  /** The channel, for a constraint on one of a pair's sub-links. */
  channel?: number;
  /** What the allocation achieves: in bit/s for a rate, W for a power or a harvest, and a plain ratio for an SINR. */
  value: number;
  /** The floor or the cap, in the same unit. */
  limit: number;
  /** How far the value is on the right side of the limit; negative on the wrong side. */
  slack: number;
  /** Whether it is met within the tolerance. */
  met: boolean;
}

/** Judges constraints, and lists them if given a list. */
export class Audit {
  feasible = true;

  constructor(
    private readonly tolerance: number,
    private readonly list?: Constraint[],
  ) {}

  floor(kind: ConstraintKind, device: Device, index: number, value: number, limit: number, channel?: number): void {
    this.note(value >= limit * (1 - this.tolerance), value - limit, kind, device, index, value, limit, channel);
  }

  /** The tolerance applies to the rate that the SINR gives, as for every other floor on a link. */
  sinr(device: Device, index: number, value: number, limit: number, channel?: number): void {
    const met = Math.log1p(value) >= Math.log1p(limit) * (1 - this.tolerance);
    this.note(met, value - limit, "minSinr", device, index, value, limit, channel);
  }

  cap(kind: ConstraintKind, device: Device, index: number, value: number, limit: number): void {
    this.note(limit >= value * (1 - this.tolerance), limit - value, kind, device, index, value, limit);
  }

  /** A count has no tolerance. */
  count(
    kind: "minChannels" | "maxChannels" | "pairsPerChannel",
    device: Device,
    index: number,
    value: number,
    limit: number,
  ): void {
    const slack = kind === "minChannels" ? value - limit : limit - value;
    this.note(slack >= 0, slack, kind, device, index, value, limit);
  }

  equal(kind: "split" | "powerLevels", index: number, value: number, limit: number, channel?: number): void {
    const slack = 0 - Math.abs(value - limit);
    this.note(-slack <= this.tolerance * limit, slack, kind, "pair", index, value, limit, channel);
  }

  broken(kind: ConstraintKind, device: Device, index: number, value: number, limit: number, channel?: number): void {
    this.note(false, -Math.abs(value - limit), kind, device, index, value, limit, channel);
  }

  private note(
    met: boolean,
    slack: number,
    kind: ConstraintKind,
    device: Device,
    index: number,
    value: number,
    limit: number,
    channel?: number,
  ): void {
    this.feasible &&= met;
    this.list?.push(
      channel === undefined
        ? { kind, device, index, value, limit, slack, met }
        : { kind, device, index, channel, value, limit, slack, met },
    );
  }
}

type Device = Constraint["device"];
