// The entry `swipt-d2d/node`: reading users' files.
export { readDocument } from "./files/document.js";
export { readInstance } from "./files/instance.js";
