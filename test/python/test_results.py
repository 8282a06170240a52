"""Results index, print in a few lines, and come back whole from their files."""

import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np

import swipt_d2d
from support import CHECKOUT, SQUARE, InFolder, drop_of, fields_of

LINKS = {"preset": "adhoc", "pair_count": 4}


class Indexing(InFolder):
    def test_a_row_is_what_solving_that_drop_gives(self):
        for scenario in ({}, LINKS, {**SQUARE, "pairs_per_channel": 2}):
            batch = self.solver.generate_batch(12, **scenario)
            labels = self.solver.solve_batch(batch)
            for k, row in enumerate(labels):
                self.assertEqual(fields_of(row), fields_of(self.solver.solve(drop_of(batch, k))), (scenario, k))

    def test_a_row_of_a_smaller_cell_has_no_padding(self):
        sizes, free = [(2, 5), (3, 3), (1, 2)], {"minHarvest": 0, "minRate": 0}
        cells = [self.solver.generate(pair_count=n, cellular_count=m, pairs=free) for n, m in sizes]
        labels = self.solver.solve_batch(cells, method="exact")
        for cell, row in zip(cells, labels):
            self.assertEqual(fields_of(row), fields_of(self.solver.solve(cell, method="exact")))
            self.assertTrue(self.solver.evaluate(cell, row).feasible)

    def test_slices_masks_and_lists_select_drops(self):
        batch = self.solver.generate_batch(30, pairs={"minHarvest": "4 mW"})
        labels = self.solver.solve_batch(batch)
        scores = self.solver.evaluate_batch(batch, labels)
        self.assertTrue(0 < labels.found.sum() < 30)
        for table in (labels, scores):
            for drops in (slice(3, 20, 4), labels.found, [5, 0, 5], slice(0)):
                self.assertIs(type(table[drops]), type(table))
                np.testing.assert_array_equal(table[drops].pair_rates, table.pair_rates[drops])
            self.assertEqual(table[np.int64(-30)].sum_rate, table.sum_rate[0])
            self.assertRaises(IndexError, table.__getitem__, 30)
            self.assertRaisesRegex(TypeError, "a drop's number", table.__getitem__, "status")
        self.assertEqual([each.feasible for each in scores], list(labels.found))

    def test_a_refused_drop_says_why(self):
        with self.assertWarns(swipt_d2d.InputWarning) as caught:
            [row] = self.solver.solve_batch([{"bandwidth": -1}])
        self.assertEqual(caught.filename, __file__)
        self.assertEqual((row.status, row.allocation), ("error", None))
        self.assertIn(row.reasons[0]["message"], repr(row))


class Printing(InFolder):
    def test_everything_prints_in_a_few_lines(self):
        batch, cell = self.solver.generate_batch(200, seed=1), self.solver.generate(pair_count=30, cellular_count=300)
        labels, result = self.solver.solve_batch(batch), self.solver.solve(cell, admit=True)
        broken = self.solver.evaluate(cell, result, pair_power=result.pair_power * 2)
        for each in (labels, labels[:0], self.solver.evaluate_batch(batch, labels), result, broken):
            self.assertLessEqual(len(repr(each).splitlines()), 11, repr(each))
            self.assertLess(len(repr(each)), 1500)
            self.assertLess(len(each._repr_html_()), 3000)
        self.assertIn(f"200 drops: {np.sum(labels.status == 'feasible')} feasible", repr(labels))
        last_row = f"<td>199</td><td>feasible</td><td>{labels.sum_rate[199] / 1e6:.4g} Mbit/s"
        self.assertIn(last_row, labels._repr_html_())

    def test_units_suit_the_values(self):
        result = self.solver.solve(self.solver.generate(pair_count=3))
        result.harvests[:], result.pair_rates[:] = [2e-6, 0.99999e-3, 0], [999.96e3, 12, 1.5e9]
        for text in ("2 µW", "1 mW", "0 W", "1 Mbit/s", "12 bit/s", "1.5 Gbit/s"):
            self.assertIn(f"<td>{text}</td>", result._repr_html_())
        self.assertTrue(repr(result).isascii())

    def test_a_value_that_is_no_rate_has_no_unit_of_one(self):
        cell = self.solver.generate(objective="energy-efficiency", pairs={"circuitPower": "10 mW"})
        result = self.solver.solve(cell)
        self.assertIn(f"value {result.value:.5g}, upper bound {result.upper_bound:.5g}, gap", repr(result))

    def test_a_label_stays_text(self):
        cell = self.solver.generate(pair_count=1, pairs={"minHarvest": "50 mW"})
        cell["pairs"]["labels"] = ["<b>\x1b[2J"]
        result = self.solver.solve(cell)
        self.assertIn("&lt;b&gt;", result._repr_html_())
        self.assertNotIn("\x1b", repr(result))


class Files(InFolder):
    def assert_same(self, loaded, saved):
        self.assertIs(type(loaded), type(saved))
        np.testing.assert_equal(vars(loaded), vars(saved))
        kinds = [[np.array(part).dtype.kind for part in vars(each).values()] for each in (loaded, saved)]
        self.assertEqual(*kinds)

    def test_results_come_back_whole(self):
        weak = {"pairs": {"minHarvest": "8 mW"}}
        for scenario, options in [({}, {"method": "gcra", "trace": True}), (weak, {}), (weak, {"admit": True})]:
            result = self.solver.solve(self.solver.generate(**scenario), **options)
            result.save(Path("new", "result.json"))
            self.assert_same(swipt_d2d.load("new/result.json"), result)
            self.assert_same(pickle.loads(pickle.dumps(result)), result)
        result = self.solver.solve(self.solver.generate(**LINKS))
        result.save("links.json")
        self.assert_same(swipt_d2d.load("links.json"), result)

    def test_labels_and_scores_come_back_whole(self):
        for scenario in ({}, LINKS):
            batch = self.solver.generate_batch(20, seed=1, **scenario)
            labels = self.solver.solve_batch(batch)
            for table in (labels, labels[:0], self.solver.evaluate_batch(batch, labels)):
                table.save("table.npz")
                self.assert_same(swipt_d2d.load("table.npz"), table)

    def test_the_command_and_the_client_read_each_others_files(self):
        batch, cell = self.solver.generate_batch(20, seed=1), self.solver.generate()
        labels = self.solver.solve_batch(batch)
        swipt_d2d.write(batch, "drops.npz")
        for name in ("labels.jsonl", "labels.npz"):
            self.command("batch", "drops.npz", "--out", name)
            np.testing.assert_equal({**vars(swipt_d2d.load(name)), "method": labels.method}, vars(labels))
        for name in ("mine.npz", "mine.mat", "mine.csv"):
            labels.save(name)
            self.command("batch", "drops.npz", "--score", name, "--out", "scores.npz")
            self.assertEqual(set(swipt_d2d.load("scores.npz").share[labels.found]), {1}, name)

        swipt_d2d.write(cell, "cell.yaml")
        self.command("solve", "cell.yaml", "--out", "theirs.json")
        self.solver.solve(cell).save("mine.json")
        self.assertEqual(json.loads(Path("mine.json").read_text()), json.loads(Path("theirs.json").read_text()))

    def test_a_bad_file_is_refused_by_name_and_nothing_is_lost(self):
        labels = self.solver.solve_batch(self.solver.generate_batch(3))
        labels.save("labels.npz")
        Path("cut.npz").write_bytes(Path("labels.npz").read_bytes()[:500])
        np.savez("gains.npz", h=[1])
        np.savez("objects.npz", value=np.array([{}]))
        labels[0].save("result.json")
        result = json.loads(Path("result.json").read_text())
        result["allocation"]["pairPower"].pop()
        Path("short.json").write_text(json.dumps(result))
        causes = {"cut.npz": "cut short", "gains.npz": "no results", "objects.npz": "pickle", "none.npz": "No such"}
        causes.update({"short.json": "expected 30 values", "none.json": "no such", "a.csv": "other programs"})
        for name, cause in causes.items():
            self.assert_refuses(name, cause, swipt_d2d.load, name)
        self.assert_refuses("path", ".npz, .mat or .csv", labels.save, "result.json")
        self.assertEqual(swipt_d2d.load("result.json").sum_rate, labels.sum_rate[0])


class Signatures(InFolder):
    def test_every_option_of_the_library_is_named_and_explained(self):
        error = self.assert_refuses("zzz", "use one of", self.solver.solve, self.solver.generate(), zzz=1)
        options = error.detail.split("use one of ")[1].split(", ")
        self.assertIn("timeLimit", options)
        named = [name.replace("_", "") for name in inspect.signature(self.solver.solve).parameters]
        self.assertEqual([option for option in options if option.lower() not in named], [])
        for call in (self.solver.solve, self.solver.generate, self.solver.evaluate, self.solver.sweep):
            for name in inspect.signature(call).parameters:
                self.assertIn(f" {name}: ", call.__doc__, call)

    def test_importing_loads_no_extra(self):
        program = "import sys, swipt_d2d; sys.exit(bool({'pandas', 'matplotlib', 'tqdm'} & set(sys.modules)))"
        subprocess.run([sys.executable, "-c", program], cwd=CHECKOUT / "bindings/python", check=True)
