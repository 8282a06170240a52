"""The calls that need pandas, Matplotlib or tqdm."""

import base64
import contextlib
import io
import json
import re
import signal
from pathlib import Path

import numpy as np
import pandas
from matplotlib.figure import Figure

import swipt_d2d
from support import InFolder

STUDY = {
    "scenario": {"pairCount": 2, "cellularCount": 4},
    "axes": [{"parameter": "pairs.minHarvest", "values": np.array([1e-5, 1e-4])}],
    "methods": ["dual", {"method": "random", "label": "None"}],
    "drops": 6,
}

IN_TURN = """
import numpy, swipt_d2d
swipt_d2d.serve(lambda cell: {"owner": numpy.arange(4) % 2, "release": True})
"""


class Frames(InFolder):
    def test_a_batch_has_a_row_for_each_drop_and_the_columns_of_its_csv(self):
        labels = self.solver.solve_batch(self.solver.generate_batch(5, preset="adhoc", pair_count=3, channel_count=2))
        frame = labels.to_frame(devices=True)
        self.assertEqual(list(labels.to_frame()["sum_rate"]), list(labels.sum_rate))
        self.assertNotIn("split_0", labels.to_frame())
        labels.save("labels.csv")
        table = pandas.read_csv("labels.csv", float_precision="round_trip")
        for name, column in {"power_2_1": labels.power[:, 2, 1], "status": labels.status}.items():
            self.assertEqual((list(frame[name]), list(table[name])), (list(column), list(column)))

    def test_a_result_has_a_row_for_each_pair_and_an_evaluation_for_each_constraint(self):
        cell = self.solver.generate()
        result = self.solver.solve(cell)
        frame, constraints = result.to_frame(), self.solver.evaluate(cell, result).to_frame()
        self.assertEqual(frame.channels[3], list(np.flatnonzero(result.owner == 3)))
        np.testing.assert_allclose(frame.power, constraints.query("device == 'pair' and kind == 'maxPower'").value)
        self.assertEqual(len(self.solver.solve(cell, owner=[-1] * 30).to_frame()), 0)

    def test_plots_hold_the_results_numbers(self):
        labels = self.solver.solve_batch(self.solver.generate_batch(30, pairs={"minHarvest": "4 mW"}))
        [curve] = labels.plot_cdf(Figure().subplots(), label="dual").lines
        x, y = curve.get_data()
        self.assertAlmostEqual(y[x == 0].max(), np.mean(~labels.found))
        self.assertEqual((x[-1], y[-1]), (np.nanmax(labels.value), 1))
        [image] = labels[0].plot_powers(Figure().subplots()).images
        self.assertEqual(list(image.get_array().filled(0)[labels.owner[0], np.arange(30)]), list(labels.pair_power[0]))

    def test_tqdm_draws_the_bar(self):
        with contextlib.redirect_stderr(io.StringIO()) as printed:
            self.solver.solve_batch(self.solver.generate_batch(4), progress=True)
        self.assertRegex(printed.getvalue(), r"100%\|.*4/4")


class Studies(InFolder):
    def test_a_study_is_the_commands_whether_a_dict_or_a_file(self):
        table = self.solver.sweep(STUDY, out=Path("mine"))
        self.assertEqual(list(table.method), ["dual", "None", "bound"] * 2)
        Path("study.json").write_text(json.dumps(STUDY, default=list))
        self.command("sweep", "study.json", "--out", "theirs", "--no-plots")
        self.assertEqual(Path("mine/summary.csv").read_text(), Path("theirs/summary.csv").read_text())

        counts = []
        more = self.solver.sweep("study.json", "theirs", drops=9, plots=False, on_progress=lambda *n: counts.append(n))
        self.assertEqual((set(more.drops), counts[-1]), ({9}, (9, 9)))

        figures = swipt_d2d.read_figures("mine")
        shown = [base64.b64decode(data).decode() for data in re.findall(r'base64,([^"]*)', figures._repr_html_())]
        self.assertEqual(shown, [file.read_text(encoding="utf-8") for file in sorted(Path("mine").glob("*.svg"))])
        self.assertIn("rate", figures)

    def test_a_python_file_is_an_allocator(self):
        Path("in_turn.py").write_text(IN_TURN)
        study = {**STUDY, "axes": [], "scenario": {**STUDY["scenario"], "pairs": {"minHarvest": 0}}}
        table = self.solver.sweep(study, "results", allocators={"mine": "in_turn.py"}, plots=False).set_index("method")
        self.assertTrue(0 < table.sum_rate["mine"] < table.sum_rate["bound"])
        self.assert_refuses("allocators.mine", ".py file", self.solver.sweep, study, "a", allocators={"mine": print})

    def test_ctrl_c_keeps_the_drops_so_far(self):
        def interrupt(done, total):
            if done > 0:
                signal.raise_signal(signal.SIGINT)

        with self.assertRaises(KeyboardInterrupt) as caught:
            self.solver.sweep(STUDY, "results", drops=1_000_000, plots=False, on_progress=interrupt)
        [drops] = set(caught.exception.finished.drops)
        self.assertTrue(0 < drops < 1_000_000)
        self.assertEqual(set(self.solver.sweep(STUDY, "results", drops=drops + 1, plots=False).drops), {drops + 1})

    def test_a_bad_study_is_refused_before_its_folder_is_made(self):
        self.assert_refuses(r"methods\[0\]", "dual", self.solver.sweep, {**STUDY, "methods": ["duel"]}, "results")
        self.assertFalse(Path("results").exists())
