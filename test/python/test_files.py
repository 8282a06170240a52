"""Cells and batches are read with the files that they name, and written so that they read back the same."""

import os
from pathlib import Path

import numpy as np

import swipt_d2d
from support import SQUARE, InFolder

LINKS = """
bandwidth: 1
noise: 0.01
pairs: { maxPower: 1 W }
gains:
  pairToPair: { file: gains.%s, order: receiver-first%s }
"""


class Cells(InFolder):
    def test_an_instance_comes_with_the_files_that_it_names(self):
        gains = np.array([[0.9, 0.3, 0.5], [0.1, 0.8, 0.02], [0.4, 0.01, 0.7]])
        given = {"bandwidth": 1, "noise": 0.01, "pairs": {"maxPower": 1}, "gains": {"pairToPair": gains.T}}
        expected = self.solver.solve(given).sum_rate
        Path("data").mkdir()
        np.save("data/gains.npy", gains)
        np.savetxt("data/gains.csv", 10 * np.log10(gains), delimiter=",")
        for spelling in (("npy", ""), ("csv", ", unit: dB")):
            Path("data/cell.yaml").write_text(LINKS % spelling)
            cell = swipt_d2d.read(Path("data/cell.yaml"))
            self.assertAlmostEqual(self.solver.solve(cell).sum_rate / expected, 1, 9)
            self.assertIsInstance(cell["gains"]["pairToPair"]["values"], np.ndarray)

    def test_a_cell_reads_back_as_it_was_drawn(self):
        for scenario in ({}, {"preset": "adhoc", "pair_count": 1}, {"preset": "macro"}):
            cell = self.solver.generate(**scenario)
            for name in ("cell.json", "cell.yaml"):
                swipt_d2d.write(cell, name)
                self.assertIs(type(swipt_d2d.read(name)), swipt_d2d.Cell)
                np.testing.assert_equal(swipt_d2d.read(name), cell)
                self.assertIsInstance(swipt_d2d.read(name)["gains"]["pairToPair"], np.ndarray)

    def test_a_batch_keeps_its_units_and_orders(self):
        decibels = np.random.default_rng(1).normal(-10, 3, size=(5, 3, 3))
        gains = {"values": decibels, "unit": "dB", "order": "receiver-first"}
        links = {"bandwidth": 1, "noise": 0.01, "pairs": {"maxPower": np.ones(3)}, "gains": {"pairToPair": gains}}
        drawn = self.solver.generate_batch(5)
        cells = [self.solver.generate(seed=k) for k in range(3)]
        files = [(links, "b.npz"), (links, "b.mat"), (drawn, "b.npz"), (drawn, "b.json"), (cells, "b.jsonl")]
        for batch, name in files:
            swipt_d2d.write(batch, name)
            read, expected = self.solver.solve_batch(swipt_d2d.read(name)), self.solver.solve_batch(batch)
            self.assertTrue(expected.found.any())
            np.testing.assert_equal(vars(read), vars(expected), name)

    def test_paths_follow_the_working_folder_and_a_scenario_may_be_a_file(self):
        for seed in (1, 20):
            Path("inner").mkdir()
            os.chdir("inner")
            Path("-").write_text(f"seed: {seed}\npairCount: 2")
            np.testing.assert_equal(self.solver.generate("-"), self.solver.generate(seed=seed, pair_count=2))
            self.assertEqual(self.solver.generate_batch(4, Path("-"), pair_count=3)["gains"]["pair"].shape, (4, 3))

    def test_faults_name_the_file_and_the_field(self):
        Path("cell.yaml").write_text(LINKS % ("npy", ""))
        self.assert_refuses("gains.npy", "no such file", swipt_d2d.read, "cell.yaml")
        np.save("gains.npy", -np.ones((2, 2)))
        self.assert_refuses("cell.yaml: gains.pairToPair.*gains.npy", "-1", swipt_d2d.read, "cell.yaml")
        self.assert_refuses("instance", "swipt_d2d.read", self.solver.solve, "cell.yaml")
        self.assert_refuses("batch", "swipt_d2d.read", self.solver.solve_batch, Path("drops.npz"))
        self.assert_refuses("path", "got a int", swipt_d2d.read, 3)

        cell = self.solver.generate()
        self.assert_refuses("cells", "got null", swipt_d2d.write, None, "drops.npz")
        self.assert_refuses("path", "holds a batch", swipt_d2d.write, cell, "cell.npz")
        self.assert_refuses("noise", "-1", swipt_d2d.write, {**cell, "noise": -1}, "cell.yaml")
        self.assertEqual(Path("cell.yaml").read_text(), LINKS % ("npy", ""))
        complex_gains = {"gains": {"pairToPair": {"values": np.ones((4, 2, 2)) * 1j, "unit": "amplitude"}}}
        self.assert_refuses("gains.pairToPair", "real numbers", swipt_d2d.write, complex_gains, "b.npz")


class Figures(InFolder):
    def test_a_result_draws_what_the_command_draws(self):
        cell = self.solver.generate()
        swipt_d2d.write(cell, "cell.json")
        plots = ["--plot", "map.svg", "--convergence", "course.svg"]
        self.command("solve", "cell.json", "--method", "gcra", "--bound", *plots)
        result = self.solver.solve(cell, method="gcra", bound=True, trace=True)
        self.assertEqual(result.plot(cell)._repr_svg_(), Path("map.svg").read_text(encoding="utf-8"))
        self.assertEqual(result.plot_convergence().svg, Path("course.svg").read_text(encoding="utf-8"))
        self.assertIn("exact, best so far", self.solver.solve(cell, method="exact", trace=True).plot_convergence().svg)
        result.plot(cell).save("map.pdf")
        self.assertTrue(Path("map.pdf").read_bytes().startswith(b"%PDF"))

    def test_a_cell_shows_as_a_map_unless_it_is_invalid(self):
        cell = self.solver.generate()
        self.assertIn("base station", cell._repr_svg_())
        self.assertIn(">cellular user<", cell.plot().svg)
        cell["noise"] = -1
        self.assertIsNone(cell._repr_svg_())

    def test_what_cannot_be_drawn_says_why(self):
        cell = self.solver.generate()
        result = self.solver.solve(cell)
        self.assert_refuses("trace", "trace=True", result.plot_convergence)
        self.assert_refuses("owner", "3 channels", result.plot, self.solver.generate(**SQUARE))
        self.assert_refuses("path", ".svg or .pdf", result.plot(cell).save, "map.png")
        self.assert_refuses(r"\.", "no figures", swipt_d2d.read_figures, ".")
        del cell["positions"]
        self.assert_refuses("positions", "is missing", result.plot, cell)
        self.assertIsNone(cell._repr_svg_())
