// The unit in which a figure shows an axis's values: the one that they were typed in, unless it does not suit them.
import { InputError, show } from "../../problem/errors.js";
import { inUnit, prefixedUnitsOf, type Unit, unitFor, unitNamed, unitsOf } from "../../report/plots/plot-units.js";

interface Values {
  values: number[];
  unit: string;
}

/** Zero, or from 0.1 to 9999. */
const isReadable = (value: number): boolean => value === 0 || (Math.abs(value) >= 0.1 && Math.abs(value) < 1e4);

function converted({ values, unit }: Values, target: string): Values {
  const convert = (value: number): number => Number((inUnit(`${value} ${unit}`, target) ?? NaN).toPrecision(12));
  return { values: values.map(convert), unit: target };
}

/** Undefined for a unit that takes no other prefix, such as dBm. */
function prefixedUnit(name: string): Unit | undefined {
  const unit = unitNamed(name);
  return unit && prefixedUnitsOf(unit.kind).find((each) => each === unit);
}

/** For a scale, which has one unit. Where none suits every value, the one that suits most. */
export function inSuitableUnit(typed: Values): Values {
  const own = prefixedUnit(typed.unit);
  if (!own) return typed;
  const suited = ({ values }: Values): number => values.filter(isReadable).length;
  const choices = [own, unitFor(own.kind, typed.values.map(own.toSi)), ...prefixedUnitsOf(own.kind)];
  return choices
    .map(({ name }) => converted(typed, name))
    .reduce((best, next) => (suited(next) > suited(best) ? next : best));
}

/** For a legend or a caption. There each value names its unit, and so gets its own unless the typed one suits all. */
export function withSuitableUnits({ values, unit }: Values): string[] {
  const own = values.every(isReadable) ? undefined : prefixedUnit(unit);
  return values.map((value) => {
    const name = own ? unitFor(own.kind, value === 0 ? values.map(own.toSi) : [own.toSi(value)]).name : unit;
    const shown = converted({ values: [value], unit }, unitNamed(name)?.name ?? name);
    return `${shown.values[0]} ${shown.unit}`.trimEnd().replace(/^-/, "−");
  });
}

export function inAskedUnit(typed: Values, asked: string, field: string): Values {
  const [own, target] = [unitNamed(typed.unit), unitNamed(asked)];
  if (asked === typed.unit) return typed;
  if (!own?.name || own.kind !== target?.kind) {
    const names = own ? unitsOf(own.kind).map(({ name }) => name) : [typed.unit];
    const mend = typed.unit ? `use ${names.join(", ")}` : "this axis has no unit";
    throw new InputError(field, `cannot be in ${show(asked)}; ${mend}`);
  }
  const shown = converted(typed, target.name);
  if (!shown.values.every(Number.isFinite)) throw new InputError(field, `${target.name} cannot show a value of 0`);
  return shown;
}
