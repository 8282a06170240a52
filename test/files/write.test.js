import { spawnSync } from "node:child_process";
import fs, { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { appendWhole, AtomicFile, moveFile, remove, writeAtomically } from "../../bindings/files/write.js";
import { lockFolder } from "../../bindings/study/store/lock.js";
import { failing, withMocks } from "../support/mocks.js";
import { assertRefuses, scratchFolder } from "../support/input.js";
import { unless } from "../support/requirements.js";

const onPosix = unless(process.platform === "win32" && "needs POSIX limits and links", test);

test("a write is whole or not at all", () => {
  const folder = join(scratchFolder().path, "new");
  const path = join(folder, "out.txt");
  writeAtomically(path, ["a", Uint8Array.of(98), "c"]);
  function* halfway() {
    yield "d".repeat(100_000);
    throw new Error("halfway");
  }
  assert.throws(() => writeAtomically(path, halfway()), /halfway/);
  assert.is(readFileSync(path, "utf8"), "abc");
  assert.equal(readdirSync(folder), ["out.txt"]);
  assertRefuses(() => writeAtomically(folder, "text"), /is a folder/);
});

test("a draft takes the file's place only when committed, and appends add to it", () => {
  const path = scratchFolder().write("out.txt", "old");
  const file = new AtomicFile(path);
  file.write(Buffer.from("new"));
  assert.is(readFileSync(path, "utf8"), "old");
  file.commit();
  file.discard();
  appendWhole(path, "er");
  assert.is(readFileSync(path, "utf8"), "newer");
});

test("a file that another program holds for a moment is replaced, added to, moved and removed", async () => {
  const path = scratchFolder().write("out.txt", "old");
  const held = (name, code, action) => withMocks(fs, { [name]: failing(fs[name], code, 2) }, action);
  for (const code of ["EPERM", "EACCES", "EBUSY"]) await held("renameSync", code, () => writeAtomically(path, code));
  await held("openSync", "EBUSY", () => appendWhole(path, "!"));
  await held("renameSync", "EPERM", () => moveFile(path, `${path}.old`));
  assert.is(readFileSync(`${path}.old`, "utf8"), "EBUSY!");
  await held("rmSync", "EBUSY", () => remove(`${path}.old`));
  assert.equal(readdirSync(dirname(path)), []);
});

test("a finished draft that cannot take the file's place is kept and named", async () => {
  // The target is held for good; or no file can be renamed at all.
  const cases = [
    ["EPERM", 9, /out\.[\w-]+\.csv$/],
    ["EIO", Infinity, /\.tmp$/],
  ];
  for (const [code, times, name] of cases) {
    const path = scratchFolder().write("out.csv", "old");
    const mocks = { renameSync: failing(fs.renameSync, code, times) };
    const error = await withMocks(fs, mocks, () => writeAtomically(path, "new")).catch((thrown) => thrown);
    const kept = error.message.split("The new content is in ")[1];
    assert.match(kept, name);
    assert.equal(
      [error.message.split(": ")[0], readFileSync(path, "utf8"), readFileSync(kept, "utf8")],
      [path, "old", "new"],
    );
    assert.is(readdirSync(dirname(path)).length, 2);
  }
});

onPosix("a write into a working folder that has been deleted is refused", () => {
  const [home, gone] = [process.cwd(), scratchFolder().path];
  process.chdir(gone);
  try {
    fs.rmdirSync(gone);
    assertRefuses(() => writeAtomically("inner/deep/a.json", "{}"), "inner/deep/a.json", /no such file or folder/);
  } finally {
    process.chdir(home);
  }
});

test("a folder that is there is not made, which Windows refuses for a drive's root", async () => {
  const { path } = scratchFolder();
  await withMocks(fs, { mkdirSync: failing(fs.mkdirSync, "EPERM", Infinity) }, async () => {
    writeAtomically(join(path, "out.txt"), "text");
    (await lockFolder(path))();
  });
  assert.equal(readdirSync(path), ["out.txt"]);
});

onPosix("a link stays a link, and a file keeps its mode", () => {
  const scratch = scratchFolder();
  const link = join(scratch.path, "link");
  symlinkSync("target", link);
  writeAtomically(link, "first");
  chmodSync(link, 0o600);
  writeAtomically(link, "second");
  assert.ok(lstatSync(link).isSymbolicLink());
  assert.is(readFileSync(join(scratch.path, "target"), "utf8"), "second");
  assert.is(statSync(link).mode & 0o777, 0o600);
});

onPosix("a short write is an error, and leaves the file as it was", () => {
  const scratch = scratchFolder();
  const path = scratch.write("good.txt", "good");
  const program = `
    import * as writers from ${JSON.stringify(new URL("../../bindings/files/write.ts", import.meta.url))};
    for (const write of [writers.writeAtomically, writers.appendWhole]) {
      try { write(${JSON.stringify(path)}, "x".repeat(20000)); } catch (error) { console.log(String(error)); }
    }`;
  const command = [process.execPath, "--import", "tsx", "--input-type=module", "--eval", program];
  const { stdout } = spawnSync("sh", ["-c", 'ulimit -f 4; exec "$@"', "sh", ...command], {
    encoding: "utf8",
    env: { ...process.env, TSX_DISABLE_CACHE: "1" },
  });
  assert.is(stdout.match(/SolverError: .*largest file size/g)?.length, 2);
  assert.is(readFileSync(path, "utf8"), "good");
  assert.equal(readdirSync(scratch.path), ["good.txt"]);
});

test.run();
