// Compares an allocator of your own with `dual` and the bound: node run-take-turns.js [FOLDER]
import { runStudy } from "swipt-d2d/study";

const { summary, files } = await runStudy(
  {
    axes: [{ parameter: "pairs.minHarvest", values: ["0.5 mW", "1 mW", "2 mW", "3 mW"] }],
    methods: ["dual"],
    drops: 50,
  },
  {
    out: process.argv[2] ?? "take-turns",
    allocators: { "take turns": new URL("take-turns.js", import.meta.url) },
    onWarning: console.warn,
  },
);

console.table(summary, ["point", "method", "rate", "outage", "gap"]);
console.log(files.join("\n"));
