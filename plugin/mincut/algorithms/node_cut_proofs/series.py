"""The second stage: nodes that have just two neighbours, once those before them are gone, need no flow.

Such a node gives way to a link between its neighbours. So a link stands for a *bundle* of disjoint paths:
perhaps a link of the graph, and one through each node that gave way to it, which that node cuts. If the
*core* that is left of a block is 2-connected, so is the block, and

- a removed node has the value 2 with all that outlast it, and its two neighbours are the cut;
- but two nodes that a link joins have one more for each further path of its bundle.
"""

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Bools, Int32s, Int64s
from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cut_proofs.claims import Claims, Pairs, is_among, require
from mincut.algorithms.runtime.jit import inlined, kernel

_NONE = -1
_SMALLEST_CORE = 3


def reduce_to_cores(claims: Claims) -> tuple[Claims, Int32s]:
    """The claims that are left to prove, about the cores, and the removed nodes in their order."""
    tree = claims.tree
    turns, left_links = _remove_leading_nodes(claims)
    is_removed = left_links != _NONE
    is_removed_part = is_removed[tree.parts.firsts]
    removed = tree.parts.firsts[is_removed_part]

    cuts = claims.separators.take(tree.separators[is_removed_part]).items
    cut_keys = ragged.pair_keys(cuts[::2], cuts[1::2])
    # A node with two links in the graph itself may give those neighbours. They separate it from everything.
    is_settled = np.zeros(len(turns), bool)
    is_settled[removed] = _are_only_neighbours(claims.links, removed, cuts, len(turns))
    require(is_settled[removed] | (cut_keys == left_links[removed]), "a removed node's cut is its neighbours")

    pair_keys, new_links = claims.pairs.keys, np.sort(left_links[removed])
    tails, heads = ragged.unpack(new_links)
    leaves_first = np.where(turns[tails] < turns[heads], tails, heads)
    is_stored = is_among(new_links, np.sort(pair_keys))
    require(is_stored | is_settled[leaves_first], "the ends of a bundle have an answer of their own")

    is_bundled = is_among(pair_keys, new_links)
    reduced, core_cuts = _without_bundles(claims, claims.pairs.where(is_bundled), turns, left_links)
    pairs = Pairs(*map(np.concatenate, zip(claims.pairs.where(~is_bundled), reduced, strict=True)))
    separators, tree = ragged.joined([claims.separators, core_cuts]), tree.where(~is_removed_part)
    is_in_core = np.diff(separators.filtered(is_removed[separators.items]).offsets) == 0
    require(is_in_core[np.r_[pairs.separators, tree.separators]], "the other cuts lie in the core")
    require(~is_removed[np.r_[pairs.ones, pairs.others]], "the other pairs lie in the core")

    links = ragged.distinct(np.r_[claims.links, new_links])
    tails, heads = ragged.unpack(links)
    links = links[~is_removed[tails] & ~is_removed[heads]]
    return claims._replace(links=links, tree=tree, pairs=pairs, separators=separators), removed


def _are_only_neighbours(links: Int64s, nodes: Int32s, cuts: Int32s, node_count: int) -> Bools:
    degrees = np.bincount(np.concatenate(ragged.unpack(links)), minlength=node_count)
    is_linked = is_among(ragged.pair_keys(np.repeat(nodes, 2), cuts), links)
    are_all: Bools = (degrees[nodes] == 2) & is_linked[::2] & is_linked[1::2]
    return are_all


def _without_bundles(claims: Claims, pairs: Pairs, turns: Int64s, left_links: Int64s) -> tuple[Pairs, Ragged]:
    """These pairs' cuts must cut their bundles. Returns the pairs in a core, and new separators for them."""
    keys, cuts = pairs.keys, claims.separators.take(pairs.separators)
    owners, new_links = cuts.owners, np.sort(left_links)
    is_end = (cuts.items == pairs.ones[owners]) | (cuts.items == pairs.others[owners])
    is_inner = left_links[cuts.items] == keys[owners]
    path_counts = new_links.searchsorted(keys, "right") - new_links.searchsorted(keys)
    require(cuts.filtered(is_end).sizes == is_among(keys, claims.links), "a cut holds its pair's direct link")
    require(cuts.filtered(is_inner).sizes == path_counts, "a cut holds a node of each path of its bundle")
    rests = cuts.filtered(~is_end & ~is_inner)

    is_one_first = turns[pairs.ones] < turns[pairs.others]
    first, last = np.where(is_one_first, (pairs.ones, pairs.others), (pairs.others, pairs.ones))
    is_outside = left_links[first] != _NONE
    require(rests.sizes[is_outside] == 1, "one node cuts a removed node's other link")
    opposite = ragged.pair_keys(last[is_outside], rests.where(is_outside).items)
    require(opposite == left_links[first[is_outside]], "that node is its other neighbour")

    # In the core the bundle is one link, for which an end stands.
    pairs, rests = pairs.where(~is_outside), rests.where(~is_outside)
    numbers = np.arange(rests.list_count, dtype=np.int32)
    core_cuts = ragged.grouped(np.r_[rests.owners, numbers], np.r_[rests.items, pairs.ones])
    return pairs._replace(separators=claims.separators.list_count + numbers), core_cuts


def _remove_leading_nodes(claims: Claims) -> tuple[Int64s, Int64s]:
    """By copy: its turn among its block's parts, and the key of the link that it left, if it was removed."""
    tree, count = claims.tree, len(claims.blocks)
    nodes, offsets, owners = tree.parts.items, tree.instance_offsets, tree.parts.owners
    is_root = tree.floors == 0
    places = np.flatnonzero(is_root[tree.instances[owners]])
    turns = np.zeros(count, np.int64)
    turns[nodes[places]] = places
    may_go = ((tree.parts.sizes == 1) & (claims.separators.sizes[tree.separators] == 2))[owners]
    left_links, latest = np.full((2, count), _NONE, np.int64)
    earlier, far_ends = np.zeros((2, len(claims.links) + count), np.int64)
    starts, ends = offsets[:-1][is_root], offsets[1:][is_root] - _SMALLEST_CORE
    _remove(claims.links, nodes, may_go, starts, ends, (turns, latest, earlier, far_ends), left_links)
    return turns, left_links


# Each link is listed at the end whose turn comes first: by node its turn and latest link, and by link the
# one listed before it and its far end.
_Lists = tuple[Int64s, Int64s, Int64s, Int64s]


@kernel(allocates=False)
def _remove(
    links: Int64s,
    nodes: Int32s,
    may_go: Bools,
    starts: Int64s,
    ends: Int64s,
    lists: _Lists,
    left_links: Int64s,
) -> None:
    _, latest, earlier, far_ends = lists
    for link in range(len(links)):
        _list_link(lists, link, links[link] >> 32, links[link] & 0xFFFFFFFF)
    link_count = len(links)
    for block in range(len(starts)):
        for turn in range(starts[block], ends[block]):
            link, one, other = latest[nodes[turn]], _NONE, _NONE
            while link != _NONE:
                if one == _NONE or one == far_ends[link]:
                    one = far_ends[link]
                elif other == _NONE or other == far_ends[link]:
                    other = far_ends[link]
                else:
                    break
                link = earlier[link]
            has_two_neighbours = link == _NONE and other != _NONE
            if not (has_two_neighbours and may_go[turn]):
                break
            left_links[nodes[turn]] = min(one, other) << 32 | max(one, other)
            _list_link(lists, link_count, one, other)
            link_count += 1


@inlined
def _list_link(lists: _Lists, link: int, one: int, other: int) -> None:
    turns, latest, earlier, far_ends = lists
    near, far = (one, other) if turns[one] < turns[other] else (other, one)
    earlier[link], far_ends[link] = latest[near], far
    latest[near] = link
