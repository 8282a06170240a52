"""Networks whose allocations are matrices of powers."""

import unittest

import numpy as np

import swipt_d2d
from swipt_d2d.allocator import _as_json


def sum_rates(h, power, noise):
    """h is (drops, transmitters, receivers, channels), and power (drops, pairs, channels)."""
    signal = np.einsum("niij->nij", h) * power
    return np.log2(1 + signal / (np.einsum("nkij,nkj->nij", h, power) - signal + noise)).sum(axis=(1, 2))


def links(gain, **keys):
    return {"bandwidth": 1, "noise": 0.01, "pairs": {"maxPower": 1}, "gains": {"pairToPair": gain}, **keys}


class SharedChannels(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.solver = swipt_d2d.Solver(workers=1)
        cls.addClassCleanup(cls.solver.close)

    def test_starts_counts_the_runs_beside_a_start_for_each_drop(self):
        h = np.random.default_rng(2).exponential(size=(3, 8, 8))
        start = self.solver.solve_batch(links(h), method="itlinq")
        once, many = (self.solver.solve_batch(links(h), method="fp", start=start, starts=n) for n in (1, 20))
        self.assertGreater(many.sum_rate.sum(), once.sum_rate.sum())
        alone = self.solver.solve(links(h[1]), method="fp", start={"power": start.power[1]}, starts=20)
        self.assertEqual(alone.sum_rate, many.sum_rate[1])

    def test_powers_are_scored_by_the_plain_formula(self):
        random = np.random.default_rng(1)
        h, power = random.exponential(size=(4, 4, 4, 4)), random.random((4, 4, 4)) / 4
        scores = self.solver.evaluate_batch(links(h, channelCount=4), power=power)
        np.testing.assert_allclose(scores.sum_rate, sum_rates(h, power, 0.01))

        first = {"values": h[..., 0].transpose(0, 2, 1), "order": "receiver-first"}
        scores = self.solver.evaluate_batch(links(first), power=power[..., 0])
        np.testing.assert_allclose(scores.sum_rate, sum_rates(h[..., :1], power[..., :1], 0.01))
        self.assertEqual(self.solver.evaluate(links(h[2, ..., 0]), power=power[2, :, 0]).sum_rate, scores.sum_rate[2])

    def test_itlinq_takes_an_order_and_an_eta(self):
        h = np.array([[1.0, 50.0], [50.0, 4.0]])
        for options, on in [({}, [1, 1]), ({"eta": 0.3}, [1, 0]), ({"order": "snr", "eta": 0.3}, [0, 1])]:
            result = self.solver.solve(links(h), method="itlinq", **options)
            np.testing.assert_allclose(result.power[:, 0], on)

    def test_labels_are_optimal_and_serve_as_allocations(self):
        h = np.random.default_rng(2).exponential(size=(20, 3, 3))
        labels = self.solver.solve_batch(links(h), method="exact")
        self.assertEqual((labels.power.shape, labels.owner, set(labels.status)), ((20, 3, 1), None, {"optimal"}))
        np.testing.assert_allclose(labels.sum_rate, sum_rates(h[..., None], labels.power, 0.01))
        for on in np.ndindex(2, 2, 2):
            power = np.broadcast_to(np.array(on)[:, None], (20, 3, 1))
            self.assertTrue((sum_rates(h[..., None], power, 0.01) <= labels.upper_bound).all())
        np.testing.assert_array_equal(self.solver.evaluate_batch(links(h), labels).sum_rate, labels.sum_rate)
        self.assertTrue((self.solver.solve_batch(links(h), start=labels).value >= labels.value).all())

        result = self.solver.solve(links(h[0]), method="exact")
        np.testing.assert_array_equal(result.power, labels.power[0])
        self.assertEqual(self.solver.evaluate(links(h[0]), result).sum_rate, result.sum_rate)
        kept = self.solver.solve_batch(links(h), owner=[0, 1, 0], release=True)
        np.testing.assert_allclose(kept.power[..., 0], np.broadcast_to([0, 1, 0], (20, 3)))

    def test_a_drawn_network_has_no_users(self):
        fading = {"perChannel": True}
        batch = self.solver.generate_batch(2, preset="adhoc", pair_count=3, channel_count=4, fading=fading)
        self.assertEqual(batch["gains"]["pairToPair"].shape, (2, 3, 3, 4))
        self.assertTrue(self.solver.evaluate_batch(batch, power=np.ones((2, 3, 4))).feasible.all())

    def test_an_allocator_keeps_its_matrices(self):
        self.assertEqual(_as_json({"power": np.array([[1, 0], [0.5, 2]])}), {"power": [[1, 0], [0.5, 2]]})
        self.assertEqual(_as_json(np.eye(2, dtype=bool)), {"owner": [[True, False], [False, True]]})
