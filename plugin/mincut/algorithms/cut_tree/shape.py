"""Tells a sparse random network from a mesh, by how fast a search in it grows."""

from mincut.algorithms.common.arrays import as_int
from mincut.algorithms.cut_tree.network import UndirectedNetwork
from mincut.algorithms.cut_tree.preflow import CLOCK, EXPANDS, JUDGED_PART, Preflow
from mincut.algorithms.runtime.jit import kernel

# The search sees this fraction of the part, within these numbers of nodes.
_SAMPLE_DIVISOR, _FEWEST_NODES, _MOST_NODES = 8, 100, 2000
# With more arcs a node, even the paths of wide arcs are short.
_MOST_ARCS = 12
# An expander's outermost layer holds this share of the nodes seen, or more.
_OUTER_SHARE = 0.4


@kernel(allocates=False)
def is_sparse_expander(network: UndirectedNetwork, flow: Preflow, source: int, start: int, stop: int) -> bool:
    """Whether the part start..stop-1 is one, judged from the first source for which that is asked."""
    if flow.state[JUDGED_PART] != stop:
        sample = min((stop - start) // _SAMPLE_DIVISOR, _MOST_NODES)
        flow.state[EXPANDS] = sample >= _FEWEST_NODES and _expands(network, flow, source, sample)
        flow.state[JUDGED_PART] = stop
    return bool(flow.state[EXPANDS])


@kernel(allocates=False, inline=True)
def _expands(network: UndirectedNetwork, flow: Preflow, source: int, sample: int) -> bool:
    """The search avoids sinks, since a contracted subtree is a hub even in a mesh."""
    label, queue, clock = flow.label, flow.queue, flow.state[CLOCK] + 1
    flow.state[CLOCK] = clock + 1
    queue[0] = source
    layer_start, size, arcs = 0, 1, 0
    while layer_start < size < sample:
        layer_end = size
        for position in range(layer_start, layer_end):
            node = queue[position]
            arcs += as_int(network.first[node + 1]) - network.first[node]
            for arc in range(network.first[node], network.first[node + 1]):
                other = network.head[arc]
                if label[other] < clock and flow.level[other] < 0:
                    label[other], queue[size] = clock, other
                    size += 1
        layer_start = layer_end
    return arcs <= _MOST_ARCS * layer_start and size - layer_start >= _OUTER_SHARE * size
