/** One side of a branch: a variable of a link or a channel lies above a value, or below it. */
@unmanaged
export class Division {
  at: f64;
  /** How much the relaxation is thought to gain from leaving this undivided, in score. */
  score: f64;
  /** One of the problem's own kinds of variable, of which 0 is none. */
  variable: i32;
  link: i32;
  channel: i32;
  up: bool;

  @inline clear(): void {
    this.variable = 0;
    this.score = 0;
  }

  /** Becomes the given division if that scores higher. */
  @inline consider(score: f64, variable: i32, link: i32, channel: i32, at: f64, up: bool): void {
    if (!(score > this.score)) return;
    this.score = score;
    this.variable = variable;
    this.link = link;
    this.channel = channel;
    this.at = at;
    this.up = up;
  }
}
