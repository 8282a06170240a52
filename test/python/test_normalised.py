"""With a bandwidth of 1, rates are shown per hertz, and powers as plain numbers."""

import numpy as np

from support import InFolder

GAINS = [[1.2, 0.03], [0.01, 0.8]]
CELL = {"bandwidth": 1, "noise": 0.01, "pairs": {"maxPower": 0.5}, "gains": {"pairToPair": GAINS}}


class Normalised(InFolder):
    def test_every_view_is_in_normalised_units(self):
        result = self.solver.solve({**CELL, "bandwidth": "1 Hz"}, trace=True)
        batch = {**CELL, "gains": {"pairToPair": np.array([GAINS] * 3)}}
        labels = self.solver.solve_batch(batch)
        scores = self.solver.evaluate_batch([CELL] * 3, labels)
        views = [result, self.solver.evaluate(CELL, result), labels, labels[1], labels[:2], scores, scores[0]]
        for text in [*map(repr, views), result._repr_html_(), result.plot_convergence().svg]:
            self.assertIn("bit/s/Hz", text)
            self.assertNotRegex(text, r"\d m?W\b|bit/s(?!/Hz)")
        self.assertRegex(repr(result), r" 0\.5 ")
        result.save("result.json")
        self.assertIn("500 mW", repr(self.solver.solve({**CELL, "bandwidth": 1000})))
