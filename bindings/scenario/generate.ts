import { INSTANCE_FORMAT, type Positions } from "../problem/instance.js";
import { placeVehicles } from "./freeway.js";
import { placeDevices } from "./geometry.js";
import { drawGains, type DrawnGains } from "./propagation.js";
import { Stream } from "./random.js";
import type { Scenario } from "./schema.js";
import { type Demands, parseScenario, type Settings } from "./settings.js";

/** An instance in plain JSON and bare SI numbers, with its devices' positions. */
export interface GeneratedInstance extends Demands {
  /** The cellular users' constraints. Absent without users. */
  cellular: NonNullable<Demands["cellular"]>;
  /** The pairs' harvesters. Absent where the preset has none and the scenario adds none. */
  harvester: NonNullable<Demands["harvester"]>;
  /** The version of the instance format. */
  format: typeof INSTANCE_FORMAT;
  /** The drawn linear power gains. */
  gains: DrawnGains;
  /** Where the devices are. */
  positions: Positions;
}

export function drawInstance({ seed, stream, layout, propagation, demands }: Settings): GeneratedInstance {
  const random = Stream.fromSeed(seed, stream);
  const { speed } = layout;
  const positions =
    speed === undefined ? placeDevices(layout, random.child(0)) : placeVehicles(layout, speed, random.child(0));
  const gains = drawGains(propagation, positions, random.child(1), layout.channelCount);
  return { format: INSTANCE_FORMAT, ...demands, gains, positions } as GeneratedInstance;
}

/**
 * Draws one cell. The same scenario gives the same instance. No floor, cap, noise level or harvester changes a gain,
 * and moving a device keeps the fades. Except on the freeway, adding devices keeps the earlier ones.
 */
export function generate(scenario: Scenario = {}): GeneratedInstance {
  return drawInstance(parseScenario(scenario));
}
