// Stands for node:child_process in the command's bundle. Commander loads it, and the network stack with it, on every
// start, for a feature that we do not use.
// eslint-disable-next-line @typescript-eslint/no-require-imports
module.exports = new Proxy({}, { get: (_, name) => require("child_process")[name] });
