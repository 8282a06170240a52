// Runs one study, and prints its seconds, from starting the threads to writing the summary.
import { runStudy } from "swipt-d2d/study";

const [study, options] = JSON.parse(process.argv[2]) as Parameters<typeof runStudy>;
const start = performance.now();
await runStudy(study, options);
// As text: Node colours a number where colour is forced.
console.log(String((performance.now() - start) / 1000));
