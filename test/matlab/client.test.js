// The MATLAB client, run in Octave. Each script prints values, which must be the library's own, bit for bit.
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runOctave, withOctave } from "../support/clients.js";
import { withCommandOnPath } from "../support/host.js";
import { scratchFolder } from "../support/input.js";

const solver = await loadSolver();
const inOctave = withOctave(test);

/** Square, so that a transposed matrix would go through unrefused. */
const square = (seed, pairs) =>
  generate({ pairCount: 3, cellularCount: 3, seed, pairs: { minHarvest: 1e-4, ...pairs } });

const PRELUDE = `
  addpath(getenv('CLIENT'));
  square = {'pairCount', 3, 'cellularCount', 3, 'seed', 6, 'pairs', struct('minHarvest', '100 uW')};
  show = @(values) disp(['[' strjoin(arrayfun(@(x) sprintf('%.17g', x), values(:)', 'UniformOutput', false), ',') ']']);
  rateOf = @(score) score.sumRate;
  say = @(text) disp(jsonencode(text));
  numbers = @(r, k) [r.sumRate(k), r.upperBound(k), r.owner(k, :), r.pairPower(k, :), r.cellularPower(k, :), r.split(k, :)];
`;

function printedBy(script, env = {}) {
  const file = scratchFolder().write("script.m", PRELUDE + script);
  const { stdout } = runOctave([file], { env: { ...process.env, CLIENT: resolve("bindings/matlab"), ...env } });
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line.replace(/(?<=[[,])NaN/g, "null")));
}

/** What the scripts' `numbers` gives. A batch's row without an allocation is NaN, with no owners. */
function numbersOf({ sumRate, upperBound, allocation }) {
  if (!allocation) return [sumRate, upperBound, 0, 0, 0, ...Array(9).fill(null)];
  const { owner, pairPower, cellularPower, split } = allocation;
  return [sumRate, upperBound, ...owner.map((i) => (i ?? -1) + 1), ...pairPower, ...cellularPower, ...split];
}

inOctave("a network without users is drawn and scored, as one cell and as a batch", () => {
  const printed = printedBy(`
    links = {'preset', 'adhoc', 'pairCount', 3};
    byChannel = [links, {'channelCount', 2, 'fading', struct('perChannel', true)}];
    power = [1 2; 0 3; 4 0];
    show(rateOf(swipt_d2d.evaluate(swipt_d2d.generate(byChannel{:}), struct('power', power))));
    show(rateOf(swipt_d2d.evaluate(swipt_d2d.generate(links{:}), struct('owner', [1 0 1], 'pairPower', [1 0 4]))));
    twice = permute(cat(3, power, power), [3 1 2]);
    show(rateOf(swipt_d2d.evaluate(swipt_d2d.generate('drops', 2, byChannel{:}), struct('power', twice), 'workers', 1)));
    show(rateOf(swipt_d2d.evaluate(swipt_d2d.generate('drops', 2, links{:}), struct('power', [1 0 4]), 'workers', 1)));
  `);
  const rates = (power, keys) =>
    [1, 2].map(
      (seed) => solver.evaluate(generate({ preset: "adhoc", pairCount: 3, seed, ...keys }), { power }).sumRate,
    );
  const byChannel = rates(
    [
      [1, 2],
      [0, 3],
      [4, 0],
    ],
    { channelCount: 2, fading: { perChannel: true } },
  );
  const single = rates([1, 0, 4]);
  assert.equal(printed, [[byChannel[0]], [single[0]], byChannel, single]);
});

inOctave(
  "a result of shared channels has power, and an owner of 0 and 1 over one channel is no list of indices",
  () => {
    const printed = printedBy(`
    links = {'preset', 'adhoc', 'pairCount', 3, 'side', 50};
    cell = swipt_d2d.generate(links{:});
    result = swipt_d2d.solve(cell);
    show([result.power', isfield(result, 'owner'), rateOf(swipt_d2d.evaluate(cell, result))]);
    show(getfield(swipt_d2d.solve(cell, 'owner', [0 1 0], 'release', true), 'power'));
    batch = swipt_d2d.generate('drops', 2, links{:});
    labels = swipt_d2d.solve(batch, 'workers', 1);
    show([labels.power(1, :), rateOf(swipt_d2d.evaluate(batch, labels, 'workers', 1))(1)]);
  `);
    const cell = generate({ preset: "adhoc", pairCount: 3, side: 50 });
    const { allocation, sumRate } = solver.solve(cell);
    const kept = solver.solve(cell, { owner: [[0], [1], [0]], release: true }).allocation;
    const power = allocation.power.flat();
    assert.equal(printed, [[...power, 0, sumRate], kept.power.flat(), [...power, sumRate]]);
  },
);

inOctave("one cell is solved and evaluated, with indices from 1", () => {
  const printed = printedBy(`
    cell = swipt_d2d.generate(square{:});
    show(cell.gains.cellularToPair(1, :));
    first = swipt_d2d.solve(cell, 'method', 'pbsa');
    show(numbers(first, 1));
    show(numbers(swipt_d2d.solve(cell, struct('start', first), 'timeLimit', Inf), 1));
    show(numbers(swipt_d2d.solve(cell, 'owner', int8([2; 0; 1]), 'admit', true), 1));
    show(numbers(swipt_d2d.solve(cell, 'owner', {2, [], 1}, 'admit', true), 1));
    matrix = swipt_d2d.evaluate(cell, setfield(first, 'owner', double((1:3)' == first.owner)));
    show(matrix.sumRate);
    first.pairPower(2) = 1;
    score = swipt_d2d.evaluate(cell, first);
    broken = score.constraints(~[score.constraints.met]);
    show([score.feasible, score.sumRate, broken.index]);
    show(numbers(swipt_d2d.solve(swipt_d2d.generate(square{:}, 'pairCount', 1, 'cellularCount', 1), 'owner', 1), 1));`);
  const cell = square(6);
  const first = solver.solve(cell, { method: "pbsa" });
  const score = solver.evaluate(cell, { ...first.allocation, pairPower: first.allocation.pairPower.with(1, 1) });
  const lone = generate({ pairCount: 1, cellularCount: 1, seed: 6, pairs: { minHarvest: 1e-4 } });
  assert.equal(printed, [
    cell.gains.cellularToPair[0],
    numbersOf(first),
    numbersOf(solver.solve(cell, { start: first.allocation })),
    numbersOf(solver.solve(cell, { owner: [1, null, 0], admit: true })),
    numbersOf(solver.solve(cell, { owner: [1, null, 0], admit: true })),
    [first.sumRate],
    [0, score.sumRate, ...score.constraints.filter(({ met }) => !met).map(({ index }) => index + 1)],
    numbersOf(solver.solve(lone, { owner: [0] })),
  ]);
});

inOctave("a batch has its drops along either end, and gives a row for each", () => {
  const printed = printedBy(`
    rows = @(r) show(cell2mat(arrayfun(@(k) numbers(r, k), 1:numel(r.status), 'UniformOutput', false)));
    batch = swipt_d2d.generate(square{:}, 'drops', 3);
    labels = swipt_d2d.solve(batch, 'workers', 2);
    rows(labels);
    turned = setfield(batch, 'dropAxis', 'first');
    turned.gains = structfun(@(gain) shiftdim(gain, ndims(gain) - 1), batch.gains, 'UniformOutput', false);
    rows(swipt_d2d.solve(turned, 'workers', 1));
    rows(swipt_d2d.solve(batch, 'owner', [1 2 3; 2 3 1; 3 1 2], 'workers', 1));
    rows(swipt_d2d.solve(batch, 'method', 'random', 'seed', 1:3, 'workers', 1));
    rows(swipt_d2d.solve(swipt_d2d.generate(square{:}, 'drops', 1), 'workers', 1));
    scores = swipt_d2d.evaluate(batch, labels, 'workers', 1);
    show([scores.feasible, scores.sumRate]);`);
  const drops = [6, 7, 8].map((seed) => square(seed));
  const solved = (optionsOf) => drops.map((drop, k) => solver.solve(drop, optionsOf(k)));
  const labels = solved(() => ({}));
  assert.equal(printed, [
    labels.flatMap(numbersOf),
    labels.flatMap(numbersOf),
    solved((k) => ({ owner: [k, (k + 1) % 3, (k + 2) % 3] })).flatMap(numbersOf),
    solved((k) => ({ method: "random", seed: k + 1 })).flatMap(numbersOf),
    numbersOf(labels[0]),
    [...labels.map(({ allocation }) => Number(!!allocation)), ...labels.map(({ sumRate }) => sumRate)],
  ]);
});

inOctave("a batch may have one pair, one user or one drop, with gains per channel or not", () => {
  // Pairs, users, drops, and whether the gains are per channel.
  const cases = ["1320", "1321", "2121", "2311"].map((digits) => [...digits].map(Number));
  const printed = printedBy(`
    for c = [${cases.join(";")}]'
      keys = {'pairCount', c(1), 'cellularCount', c(2), 'drops', c(3), 'fading', struct('perChannel', c(4) == 1)};
      batch = swipt_d2d.generate(keys{:}, 'seed', 6, 'pairs', struct('minHarvest', 0, 'minRate', 0));
      labels = swipt_d2d.solve(batch, 'workers', 1);
      scores = swipt_d2d.evaluate(batch, labels, 'workers', 1);
      show([size(labels.owner), size(labels.split), labels.sumRate', scores.sumRate']);
    end`);
  const expected = cases.map(([pairCount, cellularCount, drops, perChannel]) => {
    const keys = {
      pairCount,
      cellularCount,
      fading: { perChannel: !!perChannel },
      pairs: { minHarvest: 0, minRate: 0 },
    };
    const rates = [6, 7].slice(0, drops).map((seed) => solver.solve(generate({ ...keys, seed })).sumRate);
    return [drops, cellularCount, drops, pairCount, ...rates, ...rates];
  });
  assert.equal(printed, expected);
});

inOctave("a batch takes values for each drop and flattened gains, and a vector that fits the pairs is theirs", () => {
  const printed = printedBy(`
    H = reshape(mod((1:36) * 7, 11) + 1, 3, 3, 4) / 10;
    W = reshape(1:12, 3, 4);
    links = struct('bandwidth', 1, 'noise', [0.1, 0.2, 0.3, 0.4], 'dropAxis', 'last');
    links.pairs = struct('maxPower', [1, 2, 3, 4], 'weight', W, 'antennaNoise', [0.1, 0, 0.2]);
    links.gains.pairToPair = struct('values', reshape(H, 9, 4), 'shape', [3, 3], 'order', 'receiver-first');
    labels = swipt_d2d.solve(links, 'workers', 1);
    show(labels.value);
    show(getfield(swipt_d2d.evaluate(links, labels, 'workers', 1), 'value'));
    links.noise = 0.1;
    links.pairs.maxPower = 1;
    links.pairs.weight = W(:, 1:3);
    links.gains.pairToPair = H(:, :, 1:3);
    show(getfield(swipt_d2d.solve(links, 'workers', 1), 'value'));`);
  const three = [0, 1, 2];
  const valueOf = (k, noise, maxPower) => {
    const pairToPair = three.map((from) => three.map((to) => ((((9 * k + 3 * to + from + 1) * 7) % 11) + 1) / 10));
    const pairs = { maxPower, weight: three.map((i) => 3 * k + i + 1), antennaNoise: [0.1, 0, 0.2] };
    return solver.solve({ bandwidth: 1, noise, pairs, gains: { pairToPair } }).value;
  };
  const values = [0.1, 0.2, 0.3, 0.4].map((noise, k) => valueOf(k, noise, k + 1));
  assert.equal(printed, [values, values, three.map((k) => valueOf(k, 0.1, 1))]);
});

inOctave("objectives, limits, struct arrays and complex gains pass through", () => {
  const [printed] = printedBy(`
    cell = swipt_d2d.generate(square{:});
    cell.objective = 'max-min';
    cell.pairs.weight = [1; 2; 0.5];
    cell.pairs.split = [NaN, 0.5, NaN];
    cell.harvester = struct('model', {'linear', 'linear', 'table'}, 'efficiency', {0.8, '70%', []}, 'points', {[], [], [0 0; 1 0.75]});
    cell.gains.pair = struct('values', single([0.125 + 0.25i, -0.25i, 0.125]), 'unit', 'amplitude');
    result = swipt_d2d.solve(cell);
    show([result.value, numbers(result, 1)]);`);
  const cell = { ...square(6, { weight: [1, 2, 0.5], split: [null, 0.5, null] }), objective: "max-min" };
  const points = JSON.parse("[[0, 0], [1, 0.75]]");
  cell.harvester = [...[0.8, "70%"].map((efficiency) => ({ model: "linear", efficiency })), { model: "table", points }];
  cell.gains.pair = [0.078125, 0.0625, 0.015625];
  const result = solver.solve(cell);
  assert.equal(printed, [result.value, ...numbersOf(result)]);
});

inOctave("errors, warnings and reasons count from 1, and labels stay text", () => {
  const label = `µ "$(exit 1)" %s \\ pair 0`;
  const printed = printedBy(`
    cell = swipt_d2d.generate(square{:});
    bad = cell; bad.gains.cellularToPair(1, 3) = -1;
    try, swipt_d2d.solve(bad); catch failure, say(failure.identifier); say(failure.message); end
    try, swipt_d2d.solve(cell, 'owner', [1 2 4]); catch failure, say(failure.message); end
    try, swipt_d2d.solve(cell, 'exact'); catch failure, say(failure.message); end
    try, swipt_d2d.solve(setfield(cell, 'noise', @sin)); catch failure, say(failure.message); end
    bad = cell; bad.gains.cellular(2) = 80;
    swipt_d2d.solve(bad); [message, kind] = lastwarn(); say([kind ' ' message]);
    cell.pairs.minHarvest = {0, '1 W', 0};
    cell.pairs.labels = {'a', '${label}', 'c'};
    result = swipt_d2d.solve(cell);
    say(result.reasons(1).message);
    show([result.reasons(1).index, result.sumRate, numel(result.owner)]);`);
  const expected = [
    "swipt_d2d:InputError",
    "gains.cellularToPair(1,3): a linear power gain cannot be negative",
    /owner\(3\): .*got 4; indices start at 1$/,
    "options: expected names and values",
    "noise: expected numbers, text, a cell array or a struct, got a function_handle",
    "swipt_d2d:InputWarning gains.cellular(2): ",
    `pair 2 (${label}) can harvest`,
  ];
  expected.forEach((pattern, k) => assert.match(printed[k], pattern, printed[k]));
  assert.equal(printed[expected.length], [2, null, 0]);
});

const RATE = "result = swipt_d2d.solve(swipt_d2d.generate(square{:})); show(result.sumRate);";

inOctave("no path is read as a command, and no file is left", () => {
  const odd = join(scratchFolder().path, `a b'c"d $(exit 1) \`exit 1\` %PATH% [e]* & µ`);
  for (const part of ["bindings/matlab", "dist"]) cpSync(part, join(odd, part), { recursive: true });
  mkdirSync(join(odd, "tmp"));
  symlinkSync(process.execPath, join(odd, "node"));
  const env = { CLIENT: join(odd, "bindings/matlab"), TMPDIR: join(odd, "tmp"), SWIPT_D2D_NODE: join(odd, "node") };
  assert.equal(printedBy(RATE, env), [[solver.solve(square(6)).sumRate]]);
  assert.equal(readdirSync(env.TMPDIR), []);
});

inOctave("the command needs no POSIX shell, and leaves MATLAB's own libraries out", () => {
  // These stand in for MATLAB's functions, and so show what it would hand to the shell.
  const { path, write } = scratchFolder();
  write("system.m", "function [status, said] = system(command), disp(jsonencode(command)); status = 1; said = ''; end");
  write("ispc.m", "function answer = ispc(), global windows; answer = isequal(windows, true); end");
  const printed = printedBy(
    `global windows; addpath(getenv('MOCKS'));
    setenv('LD_LIBRARY_PATH', [matlabroot() '/sys/os/glnxa64:/opt/lib']);
    for windows = [false, true], try, swipt_d2d.generate(); end, end
    say(getenv('SWIPT_D2D_LIBRARIES'));`,
    { MOCKS: path },
  );
  assert.match(printed[0], /^\/bin\/sh -c 'LD_LIBRARY_PATH=[^'!\\\n]*'$/);
  assert.is(
    printed[1],
    '@"%SWIPT_D2D_PROGRAM%" "%SWIPT_D2D_BRIDGE%" serve <"%SWIPT_D2D_REQUEST%" >"%SWIPT_D2D_REPLY%"',
  );
  assert.is(printed[2], "/opt/lib");
});

inOctave("moved out of its package, the client uses the command; without Node it says how to get it", () => {
  const CLIENT = join(scratchFolder().path, "toolboxes/mine");
  cpSync("bindings/matlab", CLIENT, { recursive: true });
  assert.equal(printedBy(RATE, { ...withCommandOnPath(), CLIENT }), [[solver.solve(square(6)).sumRate]]);
  const [message] = printedBy(`try, ${RATE} catch failure, say(failure.message); end`, {
    SWIPT_D2D_NODE: "no-such-node",
  });
  assert.match(message, "nodejs.org");
});

test.run();
