import numpy as np
import pytest

from mincut.errors import InputError
from mincut.graph.ids import Ids

# -1 and -2 have the same hash.
NODES = [-1, -2, "a", (1, 2), 1, 2, 2.5]


@pytest.fixture(autouse=True)
def scanning_few_ids(monkeypatch):
    monkeypatch.setattr("mincut.graph.ids._LEAST_SCANNED", 0)


@pytest.mark.parametrize("earlier_questions", [0, 20])
@pytest.mark.parametrize(
    ("nodes", "expected"),
    [(-2, [1]), ("a", [2]), ((1, 2), [3]), ((2, 1), [4, 5]), ([2.0, np.int8(-1), 2], [0, 5]), ((), [])],
)
def test_the_first_questions_and_later_ones_find_the_same_nodes(nodes, expected, earlier_questions):
    ids = Ids(NODES)
    for _ in range(earlier_questions):
        ids.node_set([1])
    assert ids.node_set(nodes).tolist() == expected
    assert ("ordinal_of" in vars(ids)) == bool(earlier_questions)


@pytest.mark.parametrize("stranger", ["1", [1]])
def test_the_first_unknown_node_is_named(stranger):
    with pytest.raises(InputError) as raised:
        Ids(NODES).node_set(iter([1, stranger, 9]))
    assert f"no node {stranger!r}" in str(raised.value)
