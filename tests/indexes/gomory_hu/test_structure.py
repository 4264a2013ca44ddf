"""The tree on ordinals, against walks along parents."""

from itertools import combinations

import numpy as np
import pytest

from mincut.errors import InputError
from mincut.indexes.gomory_hu.tree import Tree


def random_tree(seed):
    rng = np.random.default_rng(seed)
    n = 1 + seed % 23
    name = rng.permutation(n)
    parent = np.full(n, -1)
    parent[name[1:]] = name[[rng.integers(max(node - 3, 0), node) for node in range(1, n)]]
    return Tree(parent, rng.integers(4, size=n))


def ancestors(tree, node):
    found = set()
    while node >= 0:
        found.add(node)
        node = int(tree.parent[node])
    return found


def test_queries_agree_with_the_path():
    for tree in map(random_tree, range(60)):
        for u, v in combinations(range(len(tree.parent)), 2):
            path = ancestors(tree, u) ^ ancestors(tree, v)
            expected = min(path, key=lambda child: (tree.weight[child], -tree.first[child]))
            assert tree.lightest(u, v) == tree.lightest(v, u) == expected
            p, q = sorted(tree.linear_position[[u, v]])
            assert tree.gap_weight[p:q].min() == tree.weight[expected]
            assert tree.holds(u, v) == (u in ancestors(tree, v))


def test_numbering_in_pre_order_is_kept_with_its_linear_order():
    for tree in map(random_tree, range(60)):
        above = tree.parent[tree.order]
        again = Tree(np.where(above < 0, -1, tree.first[above]), tree.weight[tree.order])
        assert again.order.tolist() == list(range(len(above)))
        assert again.last.tolist() == tree.last[tree.order].tolist()
        assert again.linear_position.tolist() == tree.linear_position[tree.order].tolist()


def test_no_nodes():
    tree = Tree(np.empty(0, np.int32), np.empty(0, np.int64))
    assert len(tree.order) == len(tree.linear_position) == len(tree.gap_weight) == 0


@pytest.mark.parametrize("parent", [[-1, -1], [1, 0], [-1, 2, 1], [-1, 1], [-1, 5], [-2, 0]])
def test_other_shapes_are_refused(parent):
    with pytest.raises(InputError, match="one tree"):
        Tree(np.array(parent), np.zeros(len(parent)))
