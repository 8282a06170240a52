// The entry `swipt-d2d/node`: reading users' files.
export { readBatch } from "./files/batch.js";
export { readDocument } from "./files/document.js";
export { readInstance } from "./files/instance.js";
