/** What a pair cannot reach even alone. */
export enum Obstacle {
  None,
  Harvest,
  LinkRate,
  Rate,
  Channels,
}

@unmanaged
export class Finding {
  /** The most that the pair can reach: the harvester's input for `Harvest`, a count for `Channels`, and else nats. */
  attainable: f64;
  /** For `LinkRate`: the receiver's factor on the rate, which `attainable` includes. */
  rateFactor: f64;
  obstacle: Obstacle;
  private padding: i32;

  report(obstacle: Obstacle, attainable: f64, rateFactor: f64 = 1): void {
    this.rateFactor = rateFactor;
    this.obstacle = obstacle;
    this.attainable = attainable;
  }
}
