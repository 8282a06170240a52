import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readDocument } from "../../dist/node.js";
import { runStudy } from "../../dist/study.js";
import { scratchFolder } from "../support/input.js";
import { readSvg } from "../support/svg.js";

const FOLDER = join("examples", "studies");

// The article's studies are run by the test of `reproduce`.
for (const name of readdirSync(FOLDER).filter((name) => /^(?!figure-).*\.yaml$/.test(name))) {
  test(`${name} runs without a warning, and each of its figures has curves`, async () => {
    const study = await readDocument(join(FOLDER, name));
    const [out, warnings] = [scratchFolder().path, []];
    const { files } = await runStudy(study, { out, drops: 2, workers: 1, onWarning: (text) => warnings.push(text) });
    assert.equal(warnings, []);
    const figures = files.filter((path) => path.endsWith(".svg"));
    assert.is(figures.length, study.figures.length);
    for (const path of figures) {
      assert.ok(readSvg(out, basename(path)).all('[aria-label="line"][clip-path] path[d*="L"]').length >= 2, path);
    }
  });
}

test.run();
