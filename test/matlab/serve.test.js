// An allocator in Octave, in a real study and line by line.
import { mkdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { generate } from "swipt-d2d";
import { runStudy } from "swipt-d2d/study";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { octave, runOctave, withOctave } from "../support/clients.js";
import { scratchFolder } from "../support/input.js";
import { recordsOf, smallStudy } from "../support/study.js";

const inOctave = withOctave(test);
const CLIENT = resolve("bindings/matlab");

inOctave("a study runs a function, whose answers count as those of the same allocator in JavaScript", async () => {
  const { path, write } = scratchFolder();
  write(
    "moody.m",
    `function answer = moody(instance, seed)
      fprintf('.');
      switch mod(seed, 100)
        case 0, [~, answer] = min(instance.gains.cellularToPair, [], 2);
        case 1, error('no idea, µ');
        case 2, answer = [];
        case 3, answer = swipt_d2d.solve(instance);
        case 4, answer = struct('owner', [1, zeros(1, 11)]);
      end
    end`,
  );
  const script = write("mine.m", "addpath(argv(){:}); swipt_d2d.serve(@moody);");
  const twin = write(
    "twin.mjs",
    `export default (instance, { solver, seed }) => [
      () => ({ owner: instance.gains.cellularToPair.map((row) => row.indexOf(Math.min(...row))) }),
      () => { throw 1; },
      () => null,
      () => solver.solve(instance).allocation,
      () => ({ owner: [0, ...Array(11).fill(null)] }),
    ][seed % 100]();`,
  );
  const scenario = { pairCount: 3, cellularCount: 12, pairs: { minHarvest: 0, minRate: 0 } };
  const out = join(path, "out");
  const allocators = { mine: [octave, "--norc", "--no-history", script, CLIENT, path], twin };
  const options = { out, allocators, drops: 5, workers: 1, plots: false, allocatorTimeLimit: 120 };
  await runStudy(smallStudy({ axes: [], scenario, methods: ["dual"] }), options);
  const records = recordsOf(out).sort((a, b) => a.drop - b.drop);
  const outcomes = (s) => records.map(({ results }) => [results[s].status, results[s].rate]);
  assert.equal(outcomes(1), outcomes(2));
  assert.equal(
    outcomes(1).map(([, rate]) => rate > 0),
    [true, false, false, true, true],
  );
  assert.match(records[1].results[1].message, "no idea, µ (moody, line 5)");
});

function served(files, instances) {
  const { path, write } = scratchFolder();
  for (const folder of ["private", "+tools"]) mkdirSync(join(path, folder));
  for (const [name, text] of Object.entries(files)) write(name, text);
  const input = instances.map((instance, id) => `${JSON.stringify({ id, seed: 1, instance })}\n`).join("");
  const { stdout } = runOctave(["--path", CLIENT, "mine.m"], { cwd: path, input });
  const [{ files: named }, ...replies] = stdout.split("\n").filter(Boolean).map(JSON.parse);
  return { files: named.map((file) => relative(path, file)).sort(), replies };
}

inOctave("a bound and a status stay single values", () => {
  const script =
    "swipt_d2d.serve(@(cell) struct('owner', [1, 2], 'upperBound', 2.5, 'status', 'optimal', 'release', true));";
  const { replies } = served({ "mine.m": script }, [generate({ pairCount: 2, cellularCount: 2 })]);
  assert.equal(replies[0].allocation, { owner: [0, 1], upperBound: 2.5, status: "optimal", release: true });
});

inOctave("numbers pass both ways bit for bit, and a cell of one pair or one user keeps its shapes", () => {
  const cells = [
    [1, 1],
    [1, 3],
    [3, 1],
    [2, 40],
  ].map(([pairCount, cellularCount]) => generate({ pairCount, cellularCount }));
  Object.assign(cells[3].pairs, { labels: ['µ "[1,2]" \\', "3"], split: [null, 0.5] });
  cells[3].harvester = [{ model: "table", points: JSON.parse("[[0,0],[1,0.5]]") }, cells[3].harvester];
  const echo = `function answer = echo_gains(cell)
      answer = struct('gains', cell.gains.cellularToPair', 'size', size(cell.gains.cellularToPair), 'none', []);
      answer.row = size(cell.gains.cellular);
      answer.unserved = [false, true];
      if isfield(cell.pairs, 'labels')
        answer.more = [double(cell.pairs.labels{1}), cell.pairs.split, cell.harvester{1}.points(2, :)];
      end
    end`;
  const { replies } = served({ "mine.m": "swipt_d2d.serve(@echo_gains);", "echo_gains.m": echo }, cells);
  const expected = cells.map(({ gains: { cellularToPair, cellular, pair }, pairs: { labels } }) => ({
    gains:
      pair.length > 1 && cellular.length > 1
        ? pair.map((_, i) => cellularToPair.map((row) => row[i]))
        : cellularToPair.flat(),
    size: [cellular.length, pair.length],
    row: [1, cellular.length],
    unserved: [1],
    ...(labels && { more: [...Buffer.from(labels[0]), null, 0.5, 1, 0.5] }),
  }));
  assert.equal(
    replies.map(({ allocation }) => allocation),
    expected,
  );
});

inOctave("it names the script, the user's functions that this leads to, and what it depends on", () => {
  const calling = (name, code) => `function a = ${name}(cell)\n% Not unused(cell).\na = ${code};\nend`;
  const files = {
    "mine.m": "swipt_d2d.serve(@(cell) first(cell), 'depends', 'weights.mat');",
    "first.m": calling("first", "second(cell) + tools.third(cell)"),
    "private/second.m": calling("second", "numel(strjoin({}))"),
    "+tools/third.m": calling("third", "1"),
    "weights.mat": "",
  };
  assert.equal(served({ ...files, "unused.m": calling("unused", "1") }, []).files, Object.keys(files).sort());
});

test.run();
