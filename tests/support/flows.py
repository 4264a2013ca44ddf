"""Random problems of every variant, and their cuts by brute force."""

import itertools

import numpy as np

from mincut.algorithms.arrays import INFINITE
from mincut.algorithms.flows.problem import Problem


def random_problem(seed, cut, directed, *, most_nodes=7, unit=False):
    random = np.random.default_rng(seed)
    node_count = int(random.integers(2, most_nodes + 1))
    tails, heads = random.integers(0, node_count, (2, random.integers(0, 4 * node_count)), np.int32)
    tails, heads = tails[tails != heads], heads[tails != heads]
    choices = [1] if unit else [[1, 2, 3], [0, 1, 4, 9, INFINITE], [1, 10, 1000, 10**12]][seed % 3]
    capacities = random.choice(choices, len(tails))
    if cut == "nodes":
        capacities[:] = 1 if unit else random.choice([1, 10])
    nodes = None if cut == "relationships" else random.choice(choices, node_count)
    return Problem(node_count, tails, heads, capacities, nodes, directed, cut)


def arcs_of(problem):
    """(tail, head, link) for each way in which a link can be used."""
    arcs = list(zip(problem.tails.tolist(), problem.heads.tolist(), itertools.count()))
    return arcs if problem.directed else arcs + [(head, tail, link) for tail, head, link in arcs]


def weight(problem, links, nodes, sources, targets):
    total = sum(problem.node_capacities[list(nodes)].tolist()) if len(nodes) else 0
    if problem.cut != "nodes":
        return min(total + sum(problem.capacities[list(links)].tolist()), INFINITE)
    ends = {frozenset((problem.tails[link], problem.heads[link])) for link in links}
    if any(not (pair & set(sources) and pair & set(targets)) for pair in ends):
        return INFINITE
    return min(total + len(ends) * int(problem.capacities[:1].sum()), INFINITE)


def all_cuts(problem, sources, targets):
    """(weight, source side) for each way to put the other nodes near, far or in the cut."""
    others = [node for node in range(problem.node_count) if node not in sources and node not in targets]
    arcs = arcs_of(problem)
    for places in itertools.product("nf" if problem.cut == "relationships" else "nfc", repeat=len(others)):
        near, far, removed = (
            {node for node, place in zip(others, places, strict=True) if place == wanted} for wanted in "nfc"
        )
        near, far = near | set(sources), far | set(targets)
        links = [link for tail, head, link in arcs if tail in near and head in far]
        yield weight(problem, links, removed, sources, targets), near


def reached(problem, sources, links=(), nodes=()):
    """What the sources reach without the given links and nodes."""
    arcs = [(tail, head) for tail, head, link in arcs_of(problem) if link not in links and head not in nodes]
    seen = set(sources)
    while new := {head for tail, head in arcs if tail in seen} - seen:
        seen |= new
    return seen
