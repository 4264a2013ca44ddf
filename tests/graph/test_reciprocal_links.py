from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mincut.graph.ids import Ids
from mincut.graph.projection import make_projection

links = st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), st.integers(0, 5)), min_size=1, max_size=12)


def projected(rows, reciprocal):
    tails, heads, capacities = np.array(rows).T
    return make_projection(Ids(range(4)), tails, heads, capacities, reciprocal=reciprocal)


@given(links, st.sampled_from([("sum", sum), ("merge", max)]))
def test_each_pair_gets_the_sum_or_the_larger_of_its_two_totals(rows, meaning):
    reciprocal, combine = meaning
    totals, found = Counter(), Counter()
    for tail, head, capacity in rows:
        totals[tail, head] += capacity
    projection = projected(rows, reciprocal)
    for tail, head, capacity in zip(projection.tails, projection.heads, projection.capacities, strict=True):
        found[min(tail, head), max(tail, head)] += capacity
    assert found == Counter(
        {(a, b): combine([totals[a, b], totals[b, a]]) for b in range(4) for a in range(b)}
    )
    assert not projection.warnings


@given(links)
def test_the_warning_comes_when_more_than_half_have_a_reverse_link(rows):
    ends = [(tail, head) for tail, head, _ in rows if tail != head]
    reversed_too = sum((head, tail) in ends for tail, head in ends)
    assert bool(projected(rows, None).warnings) == (2 * reversed_too > len(ends))
