import { Reals, Records, scratchRecords } from "../../math/arrays";
import { Allocation } from "../../model/allocation";
import { Model } from "../../model/model";

/** What the power control knew of a sub-link when it left the channel. `ActiveLinks` explains the fields. */
@unmanaged
export class LinkMemory {
  pull: f64;
  harm: f64;
  tax: f64;
  rate: f64;
  /** What a unit of its power is worth to the harvesters. */
  energy: f64;
}

/** The allocation that the local search works on. It need not be feasible. */
export class WorkingPoint extends Allocation {
  /** For each place. */
  readonly links: Records<LinkMemory>;
  /** For each channel: the price of interference at the base station, and the part of it that is strain. */
  readonly basePrice: Reals;
  readonly strain: Reals;

  constructor(model: Model) {
    super(model);
    this.links = scratchRecords<LinkMemory>(model.channelCount * model.places);
    this.basePrice = Reals.zeros(model.channelCount);
    this.strain = Reals.zeros(model.channelCount);
  }

  /** Forgets what is known of channel j's sub-links. */
  forget(j: i32): void {
    memory.fill(changetype<usize>(this.links[this.first(j)]), 0, this.bytesOn(j));
    this.basePrice[j] = 0;
    this.strain[j] = 0;
  }

  takeChannel(source: WorkingPoint, j: i32): void {
    this.copyChannel(source, j);
    memory.copy(
      changetype<usize>(this.links[this.first(j)]),
      changetype<usize>(source.links[this.first(j)]),
      this.bytesOn(j),
    );
    this.basePrice[j] = source.basePrice[j];
    this.strain[j] = source.strain[j];
  }

  private bytesOn(j: i32): usize {
    return <usize>(this.end(j) - this.first(j)) * offsetof<LinkMemory>();
  }
}
