"""Separators are stored sorted, and each one once."""

import numpy as np
import pytest

from mincut.algorithms.common import ragged
from mincut.algorithms.node_cuts import separators


@pytest.mark.parametrize("members_a_task", [3, 2**16])
def test_lists_are_merged_exactly_if_they_are_the_same_set(members_a_task, monkeypatch):
    monkeypatch.setattr(separators, "_MEMBERS_A_TASK", members_a_task)
    rng = np.random.default_rng(0)
    # So many lists share slots of the hash table, and some are the beginning of others.
    lists = [rng.permutation(12)[: rng.integers(5)] for _ in range(400)]
    found = ragged.of_sizes(np.array([len(each) for each in lists]), np.concatenate(lists))
    originals = rng.permutation(12).astype(np.int32)
    distinct, choices = separators.distinct_sets(found, np.arange(400), originals, 1)
    expected = [tuple(sorted(originals[each])) for each in lists]
    assert [tuple(distinct.at(choice)) for choice in choices] == expected
    assert distinct.list_count == len(set(expected))
