// What the names in a table's header say of its columns.
import { InputError, show } from "../problem/errors.js";
import { listed } from "./formats/arrays.js";

export const ID_NAME =
  /^(unnamed: 0|((ue|cue|due|user|pair|d2d|link|tx|rx|node|device|channel)[ _-]?)?(id|idx|index|no\.?|number)?|序号|编号)$/i;

const GAIN_WORD = /\b(gain|(path)?loss|pl|db|attenuation|rssi|rsrp)\b|增益|损耗/;
const OTHER_QUANTITY =
  /\b(dist(ance)?|freq(uency)?|[gmk]hz|km|lat(itude)?|lon(gitude)?|height|time|angle|phase|si?nr|dbm|cellular|pair to base)\b|距离|频率/;

/** "pathLoss_dB" is "path loss db". */
const wordsOf = (name: string): string =>
  name
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, " ")
    .replace(/[^\p{L}]+/gu, " ")
    .trim()
    .toLowerCase();

/** Such as ch1, ch2, ch3: names that differ only in their numbers. */
export const isSeries = (names: string[]): boolean => new Set(names.map(wordsOf)).size <= 1;

/** Such as distance_m, freq_GHz, pathloss_dB, which cannot be the columns of one matrix. */
export function namesSeveralQuantities(names: string[]): boolean {
  const words = names.map(wordsOf);
  const gains = words.filter((each) => GAIN_WORD.test(each)).length;
  return !isSeries(names) && ((gains > 0 && gains < names.length) || words.some((each) => OTHER_QUANTITY.test(each)));
}

const UNIT = /^([([].*[)\]]|dB[a-z]{0,2}|[kMGcmuμµn]?(m|W|Hz|s|V)|%|°|deg(rees?)?|rad|linear|units?|单位|米)$/;

/** Such as "", "m", "dB", under the names of the columns. */
export const isRowOfUnits = (cells: string[]): boolean => cells.every((cell) => cell === "" || UNIT.test(cell));

/** "loss (dB)" */
export function withUnit(name: string, unit = ""): string {
  return name === "" || unit === "" ? name + unit : `${name} ${/^[([]/.test(unit) ? unit : `(${unit})`}`;
}

/** A row or a column of statistics. Max and Min are also people's names, so they count only beside another. */
export function summariesAtEnd(labels: string[]): number {
  const isStatistic = (label: string): boolean =>
    /^(mean|average|avg|median|(grand |sub)?total|sum|std|stdev|std\.? ?dev|variance|count|平均值?|均值|合计|总计)\s*[.:：]?$/i.test(
      label,
    );
  const start = labels.findLastIndex((label) => !isStatistic(label) && !/^(min|max)(imum)?:?$/i.test(label)) + 1;
  return labels.slice(start).some(isStatistic) ? labels.length - start : 0;
}

export const askForColumn = (names: string[]): string =>
  `its columns are ${listed(names)}; beside "file", set "column" to the one that holds the gains`;

/** "Path loss (dB)" and "path_loss_dB" are one name. */
export const loosely = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_()[\]]/g, "");
const NAME_THEN_UNIT = /^([^([]*)[([](.*)[)\]]$/;
/** How a column may be asked for, strictest first: "Loss (dB)" is also "loss db", "loss" and "db". */
const SPELLINGS: ((name: string, typed: string) => boolean)[] = [
  (name, typed) => name === typed,
  (name, typed) => loosely(name) === loosely(typed),
  ...[1, 2].map(
    (part) => (name: string, typed: string) => loosely(NAME_THEN_UNIT.exec(name)?.[part] ?? "") === loosely(typed),
  ),
];

/** A column by its name, or else by its position from 1. `names` is empty for a table with no header. */
export function findColumn(wanted: string | number, names: string[], width: number, place: string): number {
  const typed = String(wanted).trim();
  const spellings = typeof wanted === "number" || loosely(typed) === "" ? SPELLINGS.slice(0, 1) : SPELLINGS;
  const matches = spellings.map((spells) => names.flatMap((name, column) => (spells(name, typed) ? [column] : [])));
  const [found, second] = matches.find(({ length }) => length > 0) ?? [];
  if (second !== undefined) {
    throw new InputError(place, `columns ${found + 1} and ${second + 1} are both ${show(typed)}; give the position`);
  }
  if (found !== undefined) return found;
  const position = Number(typed);
  if (Number.isInteger(position) && position >= 1 && position <= width) return position - 1;
  const known = names.length > 0 ? `its columns are ${listed(names.filter(Boolean))}` : "it has no header";
  throw new InputError(place, `has no column ${show(wanted)}; ${known}, and positions run from 1 to ${width}`);
}
