import numpy as np

from mincut.algorithms.analysis.known_cuts import KnownCuts


def test_the_pairs_left_are_those_that_no_cut_separates():
    rng, known = np.random.default_rng(0), KnownCuts(30)
    sources, targets = rng.integers(0, 30, (2, 100), np.int32)
    is_joined = np.ones(100, bool)
    for _ in range(200):
        reached, reaching, is_left = rng.random((3, 30)) < [[0.003], [0.003], [0.8]]
        known.add(reached, reaching, is_left)
        crosses = (reached[sources] > reached[targets]) | (reaching[sources] < reaching[targets])
        is_joined &= ~(crosses & is_left[sources] & is_left[targets])
        start = int(rng.integers(100))
        assert known.first_joined(sources, targets, start) == start + np.r_[is_joined[start:], 1].argmax()
    assert 0 < is_joined.sum() < 100
