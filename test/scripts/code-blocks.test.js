import { test } from "uvu";
import * as assert from "uvu/assert";
import { codeBlocks, readerSteps } from "../../scripts/code-blocks.js";

test("the blocks that load the package are found, with their lines and kinds, and no others", () => {
  const blocks = [
    ["sh", "npm install swipt-d2d"],
    ["ts", 'import { generate } from "swipt-d2d";'],
    ["js", "solver.solve(instance);"],
    ["js", 'import { loadAsyncSolver } from "swipt-d2d/async";'],
    ["json", "\"from 'swipt-d2d'\""],
    ["js", 'require("swipt-d2d");'],
  ];
  const markdown = blocks.map(([language, code]) => `\`\`\`${language}\r\n${code}\r\n\`\`\`\r\n`).join("");
  assert.equal(codeBlocks(markdown), [
    { line: 4, extension: "mts", code: `${blocks[1][1]}\n` },
    { line: 10, extension: "mjs", code: `${blocks[3][1]}\n` },
    { line: 16, extension: "cjs", code: `${blocks[5][1]}\n` },
  ]);
});

test("a reader saves the named blocks, and types the commands without their comments", () => {
  const code = "# a.py, run with: python a.py\nprint(1)\n";
  const blocks = [`python\n${code}`, "python\nprint(2)\n", 'sh\n# a note\nnpx b "c=d e"  # why\n'];
  assert.equal(readerSteps(blocks.map((block) => `\`\`\`${block}\`\`\`\n`).join("")), [
    { file: "a.py", code },
    { words: ["python", "a.py"] },
    { words: ["npx", "b", "c=d e"] },
  ]);
});

test.run();
