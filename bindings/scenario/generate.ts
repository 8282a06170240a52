import { confirmationOf } from "../input/other-units.js";
import { readTerms } from "../input/terms.js";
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
  /** The bare numbers that would otherwise be taken for slips, if there are any. */
  confirmed?: string[];
  /** The drawn linear power gains. */
  gains: DrawnGains;
  /** Where the devices are. */
  positions: Positions;
}

export type DrawnTerms = Omit<GeneratedInstance, "gains" | "positions">;

const confirmations = new WeakMap<Demands, string[]>();

/** All of an instance that is not drawn. Its numbers have lost their units, so it confirms those that would be doubted. */
export function termsOf({ demands, layout }: Pick<Settings, "demands" | "layout">): DrawnTerms {
  const confirmed = confirmations.get(demands) ?? [];
  if (!confirmations.has(demands)) {
    readTerms(demands, layout, (warning) => {
      const confirmation = confirmationOf(warning);
      if (confirmation) confirmed.push(confirmation);
    });
    confirmations.set(demands, confirmed);
  }
  return { format: INSTANCE_FORMAT, ...demands, ...(confirmed.length > 0 && { confirmed }) } as DrawnTerms;
}

export function drawInstance({ seed, stream, layout, propagation, demands }: Settings): GeneratedInstance {
  const random = Stream.fromSeed(seed, stream);
  const { speed } = layout;
  const positions =
    speed === undefined ? placeDevices(layout, random.child(0)) : placeVehicles(layout, speed, random.child(0));
  const gains = drawGains(propagation, positions, random.child(1), layout.channelCount);
  return { ...termsOf({ demands, layout }), gains, positions };
}

/**
 * Draws one cell. The same scenario gives the same instance. No floor, cap, noise level or harvester changes a gain,
 * and moving a device keeps the fades. Except on the freeway, adding devices keeps the earlier ones.
 */
export function generate(scenario: Scenario = {}): GeneratedInstance {
  return drawInstance(parseScenario(scenario));
}
