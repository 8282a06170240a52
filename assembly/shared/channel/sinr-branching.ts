// Shares the bound's error at its point among the links, and divides the range that has the largest share.
import { NARROW } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOf, logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller, square } from "../../math/scalar";
import { Branching } from "../../solvers/tree-search";
import * as tuning from "../../tuning";
import { Channel } from "./channel";
import { SinrBound } from "./sinr-bound";
import { SinrDomain } from "./sinr-domain";

enum Split {
  None,
  State,
  Level,
  Power,
  Sinr,
}

export class SinrBranching {
  /** The chosen division: its kind, its link, that link's number in the program or -1, and the error that it removes. */
  private split: Split = Split.None;
  private link: i32 = 0;
  private place: i32 = 0;
  private error: f64 = 0;

  constructor(
    private channel: Channel,
    private domain: SinrDomain,
    private relaxation: SinrBound,
  ) {}

  branch(sibling: usize): Branching {
    const domain = this.domain;
    if (domain.firstAtCap >= 0) return domain.chooseAtCap(sibling) ? Branching.Divided : Branching.Again;
    this.split = Split.None;
    this.error = 0;
    for (let i = 0; i < this.relaxation.program.size; i++) this.considerLoud(i);
    for (let k = 0; k < this.channel.count; k++) if (domain.low[k] == 0 && domain.high[k] > 0) this.considerSilent(k);

    if (this.split == Split.None) return Branching.Leaf;
    if (this.split == Split.State) this.divide(domain.high, 0, domain.on, 1, true, sibling);
    else if (this.split == Split.Level) this.divideLevels(sibling);
    else if (this.split == Split.Power) this.dividePower(sibling);
    else this.divideSinr(sibling);
    return Branching.Divided;
  }

  private considerLoud(i: i32): void {
    const channel = this.channel;
    const relaxation = this.relaxation;
    const program = relaxation.program;
    const k = program.link[i];
    const rateError = relaxation.rateError(i);
    const powerError = relaxation.powerError(i);
    if (channel.levelCount[k] > 0 && program.low[i] < program.high[i]) {
      const p = program.power[i];
      const offLevel = (program.lambda(i) + program.scale) * square(logOf(channel.nearestPower(k, p), p));
      this.consider(Split.Level, k, i, larger(0, powerError) + 0.25 * offLevel + f64.MIN_NORMAL_VALUE);
    } else if (program.up[i] - program.down[i] > NARROW) this.consider(Split.Power, k, i, powerError);
    if (relaxation.width[i] > NARROW) this.consider(Split.Sinr, k, i, rateError);
  }

  /** All of a silent link's credit is error, but for the bonus of one that is on. */
  private considerSilent(k: i32): void {
    const channel = this.channel;
    const silent = this.relaxation.silent;
    const bonus = channel.bonus[k];
    const leastSinr = larger(channel.floor[k], (channel.own[k] * channel.lowest[k]) / this.domain.mostDisturbance[k]);
    if (
      (leastSinr > 0 && leastSinr >= this.silentSplit(k)) ||
      (this.domain.on[k] == 0 && (bonus != 0 || silent.crowded))
    ) {
      this.consider(Split.State, k, -1, silent.credit[k]);
      return;
    }
    const error = silent.credit[k] - bonus;
    const earned = -channel.price[k] * this.domain.high[k];
    this.consider(2 * earned > error ? Split.Power : Split.Sinr, k, -1, error);
  }

  private silentSplit(k: i32): f64 {
    return Math.expm1(smaller(1, tuning.SILENT_DIVISION * logOnePlus(this.domain.sinrHigh[k])));
  }

  private consider(split: Split, link: i32, place: i32, error: f64): void {
    if (!(error > this.error)) return;
    this.split = split;
    this.link = link;
    this.place = place;
    this.error = error;
  }

  private divideLevels(sibling: usize): void {
    const channel = this.channel;
    const program = this.relaxation.program;
    const p = program.power[this.place];
    const below = channel.levelAtMost(this.link, smaller(p, program.high[this.place] * (1 - f64.EPSILON)));
    const above = channel.levelAtLeast(this.link, below * (1 + f64.EPSILON));
    this.divide(this.domain.high, below, this.domain.low, above, p * p > below * above, sibling);
  }

  private dividePower(sibling: usize): void {
    const domain = this.domain;
    const k = this.link;
    const middle = this.place < 0 ? 0.25 * domain.high[k] : Math.sqrt(domain.low[k]) * Math.sqrt(domain.high[k]);
    this.divide(domain.high, middle, domain.low, middle, this.place < 0 || domain.point[k] > middle, sibling);
  }

  /** A loud link is divided where its chord is furthest from its rate, which is where their slopes agree. */
  private divideSinr(sibling: usize): void {
    const domain = this.domain;
    const program = this.relaxation.program;
    const k = this.link;
    const i = this.place;
    let sinr: f64;
    if (i < 0) sinr = this.silentSplit(k);
    else {
      const margin = Math.exp(0.1 * this.relaxation.width[i]);
      const furthest = program.slope[i] / (this.channel.weight[k] - program.slope[i]);
      sinr = clamp(furthest, program.floor[i] * margin, domain.sinrHigh[k] / margin);
    }
    this.divide(domain.sinrHigh, sinr, domain.sinrLow, sinr, i < 0 || program.sinr[i] > sinr, sibling);
  }

  /** One child has `highs` at most `below` for the chosen link, and the other has `lows` at least `above`. */
  private divide(highs: Reals, below: f64, lows: Reals, above: f64, upwards: bool, sibling: usize): void {
    const k = this.link;
    const low = lows[k];
    const high = highs[k];
    if (upwards) highs[k] = smaller(high, below);
    else lows[k] = larger(low, above);
    this.domain.saveTo(sibling);
    highs[k] = upwards ? high : smaller(high, below);
    lows[k] = upwards ? larger(low, above) : low;
  }
}
