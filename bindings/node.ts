/**
 * Reads instances and batches from files, in Node.
 * @module swipt-d2d/node
 */
export { readBatch } from "./files/batch.js";
export { readDocument } from "./files/document.js";
export { readInstance } from "./files/instance.js";
