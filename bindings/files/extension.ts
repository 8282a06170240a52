import { InputError, show } from "../problem/errors.js";

/** Which of these formats a file's name asks for. `field` is what the error calls the name. */
export function extensionAmong<Name extends string>(known: readonly Name[], path: string, field: string): Name {
  const found = known.find((name) => path.toLowerCase().endsWith(`.${name}`));
  if (found) return found;
  const names = known.map((name) => `.${name}`).join(", ");
  throw new InputError(field, `expected a name that ends in ${names.replace(/, (?!.*,)/, " or ")}, got ${show(path)}`);
}
