/** Just under the longest JavaScript string. A 1000 x 10,000 cell is half of this as JSON. */
export const MAX_FILE_BYTES = 500e6;
export const MAX_NESTING = 32;

/** Three full matrices of the largest cell, and the pairs' own. */
export const MAX_JSON_VALUES = 60e6;
/** Lists, objects and keys together; each takes far more memory than its text. */
export const MAX_JSON_NODES = 1e6;

/** YAML's parser takes hundreds of bytes a value, and compares each key of a map with every other. */
export const MAX_YAML_LENGTH = 4e6;
/** A value in a list, with its comma and space, is four tokens. */
export const MAX_YAML_TOKENS = 1e6;
export const MAX_YAML_KEYS = 20_000;
export const MAX_YAML_ALIASES = 100;

export const MAX_CSV_LINES = 1e6;
export const MAX_CSV_LINE_LENGTH = 8e6;
