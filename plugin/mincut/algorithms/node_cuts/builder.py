"""Runs a method's flows, and gathers what they find into a structure."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mincut.algorithms.common import ragged
from mincut.algorithms.common.arrays import Int32s, Int64s
from mincut.algorithms.common.ragged import Integers, Ragged
from mincut.algorithms.node_cuts import direct, expansion
from mincut.algorithms.node_cuts.expansion import Expansion
from mincut.algorithms.node_cuts.separators import distinct_sets
from mincut.algorithms.node_cuts.simple_graph import Blocks, SimpleGraph, find_blocks, make_simple_graph
from mincut.algorithms.node_cuts.structure import (
    FINISHING,
    NO_LEVEL,
    NO_SEPARATOR,
    PAIR_SEPARATOR,
    STEP_SEPARATOR,
    Structure,
    make_structure,
    table,
)
from mincut.algorithms.runtime.control import Job, thread_count
from mincut.algorithms.runtime.tasks import Client, map_tasks
from mincut.progress import report

# Work for a cluster is split as if it had this many threads.
_CLUSTER_WORKERS = 8
# Instances with this many arcs in all are expanded within a second.
_BRIEF = 5000


@dataclass(frozen=True)
class Settings:
    """What all methods take. Only `keeps_separators` and `seed` bear on the result."""

    keeps_separators: bool = True
    seed: int = 0
    concurrency: int | None = None
    client: Client | None = None


class Built(NamedTuple):
    """`error_probability` bounds the chance that any answer is too high; 1 if nothing is promised."""

    structure: Structure
    flow_count: int
    error_probability: float


class Builder:
    """Flows run in `graph`, whose node i stands for the input's node ``originals[i]``."""

    def __init__(self, graph: SimpleGraph, originals: Int32s, blocks: Blocks, settings: Settings) -> None:
        self.graph = graph
        self.degrees = graph.degrees
        self.random = np.random.default_rng(settings.seed)
        self.originals = originals
        self.keeps_separators = settings.keeps_separators
        self.concurrency = settings.concurrency
        self._places = table(blocks.components, blocks.homes, blocks.gates)
        self._settings = settings
        self._flow_count = self._instance_count = self._separator_count = 0
        # Rows of the structure's tables, each with its node in front.
        self._steps = [np.empty((0, 6), np.int32)]
        self._pairs = [np.empty((0, 4), np.int32)]
        self._separators: list[Ragged] = []

    def weights(self, instances: Ragged) -> Int64s:
        """The sum of each instance's degrees."""
        return np.add.reduceat(self.degrees[instances.items], instances.offsets[:-1], dtype=np.int64)

    def expand(self, instances: Ragged, operation: Callable[[int, int, Int64s], Expansion]) -> Expansion:
        """Apply `operation(first, last, signal)` to ranges of the instances."""
        weights = self.weights(instances)
        job = Job("node cuts: expanding", len(instances.items), is_brief=weights.sum() <= _BRIEF)
        runs = self.graph.tasks(weights, thread_count(self.concurrency))
        expanded = expansion.joined(
            list(job.map(lambda run: operation(*run, job.signal), runs, self.concurrency))
        )
        self._flow_count += expanded.flow_count
        return expanded

    def keep(self, expanded: Expansion, quorum: int = 1, below: int = NO_LEVEL) -> None:
        """Store the steps of one depth. Only cuts whose size is `below` a bound will answer."""
        instances, answers = expanded.instances, expanded.levels < below
        separators = np.where(answers, self._numbered(expanded.cuts, expanded.choices), NO_SEPARATOR)
        levels = np.where(answers, expanded.levels, NO_LEVEL)
        numbers = self._instance_count + instances.owners
        nodes = self.originals[instances.items]
        self._steps.append(table(nodes, numbers, expanded.parts, levels, quorum, separators))
        self._instance_count += instances.list_count

    def query_directly(
        self, keys: Int64s, floors: Int32s | None = None, known: direct.Known | None = None
    ) -> None:
        """Find and store a minimum cut for each pair, given once.

        Lower bounds on the values save flows. With them must come levels for all ends, which shorten flows.
        """
        if not len(keys):
            return
        settings, job = self._settings, Job("node cuts: reinforcing", len(keys))
        known = known or direct.nothing_known(self.graph.node_count)
        workers = thread_count(self.concurrency) if settings.client is None else _CLUSTER_WORKERS
        batches = direct.arrange(self.graph, keys, floors, known, settings.keeps_separators, workers)
        shared = self.graph, known
        results = map_tasks(
            direct.answer, shared, batches, job, concurrency=settings.concurrency, client=settings.client
        )
        # By node: the number of the separator that is its neighbours.
        nodes = np.arange(self.graph.node_count, dtype=np.int32)
        around = self._numbered(self.graph.neighbours(nodes), nodes)
        for batch, (values, choices, separators, flow_count) in zip(batches, results, strict=True):
            ends = self.originals[batch.hubs], self.originals[batch.sources]
            lighter = np.where(self.degrees[batch.sources] == values, batch.sources, batch.hubs)
            numbers = self._numbered(separators, choices)
            numbers = np.where(choices == direct.BY_NEIGHBOURS, around[lighter], numbers)
            self._pairs.append(table(np.minimum(*ends), np.maximum(*ends), values, numbers))
            self._flow_count += flow_count

    def add_steps(self, nodes: Int32s, instances: Integers, parts: Integers, cuts: Ragged) -> None:
        """Add nodes to instances that were kept already, each with a cut of its own."""
        separators = self._numbered(cuts, np.arange(len(nodes), dtype=np.int32))
        self._steps.append(table(self.originals[nodes], instances, parts, cuts.sizes, 1, separators))

    def add_pairs(self, sources: Int32s, targets: Int32s, values: Integers, cuts: Ragged) -> None:
        """Store pairs, each with a cut of its own, in place of any earlier answers."""
        keys = ragged.pair_keys(self.originals[sources], self.originals[targets])
        earlier = np.concatenate(self._pairs)
        is_replaced = np.isin(ragged.pack(earlier[:, 0], earlier[:, 1]), keys, assume_unique=True)
        numbers = self._numbered(cuts, np.arange(len(keys), dtype=np.int32))
        low, high = ragged.unpack(keys)
        self._pairs = [earlier[~is_replaced], table(low, high, values, numbers)]

    def draft(self, nodes: Int32s) -> Structure:
        """What is stored so far for these nodes. Its separators are unsorted, and hold nodes of `graph`."""
        steps, pairs = np.concatenate(self._steps), np.concatenate(self._pairs)
        is_wanted = np.zeros(len(self._places), bool)
        is_wanted[self.originals[nodes]] = True
        steps, pairs = steps[is_wanted[steps[:, 0]]], pairs[is_wanted[pairs[:, 0]] & is_wanted[pairs[:, 1]]]
        separators = ragged.joined(self._separators)
        return make_structure(self._places, steps[:, 0], steps[:, 1:], pairs[:, 0], pairs[:, 1:], separators)

    def finish(self, error_probability: float = 0.0) -> Built:
        steps, pairs = np.concatenate(self._steps), np.concatenate(self._pairs)
        found = ragged.joined(self._separators)
        report(FINISHING)
        del self._steps, self._pairs, self._separators
        columns = steps[:, 1 + STEP_SEPARATOR], pairs[:, 1 + PAIR_SEPARATOR]
        # The last place takes NO_SEPARATOR, and leaves it as it is.
        used = np.zeros(found.list_count + 1, bool)
        numbers = np.full(len(used), NO_SEPARATOR, np.int32)
        used[columns[0]] = used[columns[1]] = True
        kept = np.flatnonzero(used[:-1])
        separators, numbers[kept] = distinct_sets(found, kept, self.originals, self.concurrency)
        del found
        report(FINISHING)
        for column in columns:
            column[:] = numbers[column]
        structure = make_structure(
            self._places, steps[:, 0], steps[:, 1:], pairs[:, 0], pairs[:, 1:], separators
        )
        return Built(structure, self._flow_count, error_probability)

    def _numbered(self, separators: Ragged, choices: Int32s) -> Int32s:
        if not self.keeps_separators:
            return np.full_like(choices, NO_SEPARATOR)
        self._separators.append(separators)
        self._separator_count += separators.list_count
        return choices + (self._separator_count - separators.list_count)


def whole_graph(node_count: int, tails: Int32s, heads: Int32s, settings: Settings) -> tuple[Builder, Ragged]:
    """A builder for the graph as it is, and its components of two or more nodes, each in pre-order."""
    graph = make_simple_graph(node_count, tails, heads)
    blocks = find_blocks(node_count, tails, heads)
    preorder = np.argsort(blocks.positions)
    components = ragged.grouped(blocks.components[preorder], preorder)
    builder = Builder(graph, np.arange(node_count, dtype=np.int32), blocks, settings)
    return builder, components.where(components.sizes > 1)
