// Runs the Python client's own tests, a file at a time.
import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runPython, withExtras, withPython } from "../support/clients.js";

for (const file of readdirSync("test/python").filter((name) => /^test_.*\.py$/.test(name))) {
  (file === "test_extras.py" ? withExtras : withPython)(test)(`the Python client passes ${file}`, () => {
    const { stderr } = runPython(["-X", "dev", "-m", "unittest", file], { cwd: "test/python" });
    assert.match(stderr, /Ran [1-9]\d* tests?/);
    assert.not.match(stderr, "ResourceWarning", stderr);
  });
}

test.run();
