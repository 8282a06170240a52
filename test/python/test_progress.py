"""Long work tells how it goes, and can be stopped. Here tqdm is absent."""

import contextlib
import io
import signal
import sys
from unittest import mock

import swipt_d2d
from support import ENDLESS, LARGE, WithSolver


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Progress(WithSolver):
    def printed(self, stream, call, *args, **options):
        with contextlib.redirect_stderr(stream), mock.patch.dict(sys.modules, {"tqdm": None}):
            call(*args, **options)
        return stream.getvalue()

    def test_the_last_report_is_the_result(self):
        reports = []
        result = self.solver.solve(self.solver.generate(), method="exact", on_progress=reports.append)
        last = reports[-1]
        self.assertEqual((last.value, last.upper_bound, last.gap), (result.value, result.upper_bound, result.gap))
        self.assertEqual(last.nodes, result.iterations["nodes"])

    def test_false_stops_a_solve_which_keeps_its_best(self):
        cell, reports = self.solver.generate(**LARGE), []

        def until_three(progress):
            reports.append(progress)
            return sum(each.value is not None for each in reports) < 3

        result = self.solver.solve(cell, **ENDLESS, on_progress=until_three)
        self.assertEqual(result.stop_reason, "stopped")
        self.assertLessEqual(reports[-1].value, result.value * (1 + 1e-9))
        self.assertLessEqual(result.value, reports[-1].upper_bound)
        self.assertEqual(sum(each.value is not None for each in reports), 3)
        self.assertTrue(self.solver.evaluate(cell, result).feasible)

    def test_ctrl_c_hands_over_the_best_so_far(self):
        cell = self.solver.generate(**LARGE)
        with self.assertRaises(KeyboardInterrupt) as caught:
            self.solver.solve(cell, **ENDLESS, on_progress=lambda now: now.value and signal.raise_signal(signal.SIGINT))
        self.assertTrue(self.solver.evaluate(cell, caught.exception.finished).feasible)

    def test_a_bar_shows_when_asked_for_or_for_long_work_on_a_terminal(self):
        batch = self.solver.generate_batch(4)
        full = f"[{'#' * 30}] 4/4 drops"
        self.assertIn(full, self.printed(io.StringIO(), self.solver.solve_batch, batch, progress=True))
        self.assertIn(full, self.printed(io.StringIO(), self.solver.generate_batch, 4, progress=True))
        cell = self.solver.generate()
        self.assertIn("nodes gap", self.printed(io.StringIO(), self.solver.solve, cell, progress=True))
        cases = [(0, Terminal, None, True), (1e9, Terminal, None, False), (0, io.StringIO, None, False)]
        for seconds, stream, wanted, shows in [*cases, (0, Terminal, False, False)]:
            with mock.patch.object(swipt_d2d._progress, "_LONG_SECONDS", seconds):
                self.assertEqual(full in self.printed(stream(), self.solver.solve_batch, batch, progress=wanted), shows)

    def test_the_two_options_are_told_apart(self):
        batch = self.solver.generate_batch(1)
        self.assert_refuses("^progress", "on_progress", self.solver.solve_batch, batch, progress=print)
        self.assert_refuses("^on_progress", "progress=True", self.solver.solve_batch, batch, on_progress=True)

    def test_a_missing_extra_is_named_before_any_work(self):
        with mock.patch.dict(sys.modules, {"pandas": None}), self.assertRaisesRegex(ImportError, "pip install pandas"):
            self.solver.sweep("no such study", "nowhere")
