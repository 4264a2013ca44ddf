"""How large a reinforced structure will be, and how much memory its build takes.

The counts are those of real networks, where most nodes are parted from the rest in the first expansion.
"""

from typing import NamedTuple

import numpy as np

from mincut.algorithms.arrays import Int64s
from mincut.algorithms.reinforced import methods
from mincut.algorithms.reinforced.network import simple_links
from mincut.indexes.projection import Projection
from mincut.indexes.reinforced_options import Options

_STEPS_A_TERMINAL = 1.3
_PAIRS_A_LINK = 0.4
_MEMBERS_A_LINK = 4


class Forecast(NamedTuple):
    nodes: int
    links: int
    steps: int
    pairs: int
    separators: int
    members: int

    @property
    def peak_bytes(self) -> int:
        """Beside the projection. benchmarks/reinforced.py holds it against the measured peak."""
        graph = 2**21 + 90 * self.nodes + 70 * self.links
        return graph + 110 * self.steps + 75 * self.pairs + 14 * self.members


def forecast(node_count: int, link_count: int, options: Options) -> Forecast:
    """From the counts alone, with degrees that fall off geometrically."""
    mean = max(2 * link_count / max(node_count, 1), 1)
    return _forecast(
        (node_count * (1 - 1 / mean) ** np.arange(int(30 * mean))).astype(np.int64), link_count, options
    )


def forecast_for(projection: Projection, options: Options) -> Forecast:
    tails, heads = simple_links(projection.tails, projection.heads)
    degrees = np.bincount(np.r_[tails, heads], minlength=projection.node_count)
    above = projection.node_count - np.cumsum(np.bincount(degrees, minlength=1))
    return _forecast(above, len(tails), options)


def _forecast(above: Int64s, link_count: int, options: Options) -> Forecast:
    """`above[d]` counts the nodes whose degree exceeds d."""
    node_count = int(above[0])
    constants = methods.constants_for(options.method, node_count, options.constants)
    terminals, pairs, members = node_count, _PAIRS_A_LINK * link_count, _MEMBERS_A_LINK * link_count

    def with_degree(least: int) -> int:
        return int(above[least - 1]) if 0 < least <= len(above) else 0

    if options.method == "monte_carlo":
        high = with_degree(-(-node_count // constants["direct_ratio"]))
        trees = constants["trees"] if high < node_count else 0
        terminals, pairs, members = trees * node_count, high**2 / 2 + 2 * link_count, trees * 2 * link_count
    elif options.method == "las_vegas":
        k, terminals, pairs = 1, 0, 2 * link_count
        while with_degree(k) > k * constants["leaf_size"]:
            terminals += k * constants["trees"] * with_degree(k)
            pairs += with_degree(k) * k * constants["leaf_size"] / 8
            k *= 2
        pairs += with_degree(k) ** 2 / 2
        members += 3 * terminals
    pairs = min(pairs, node_count * (node_count - 1) / 2)
    separators, members = (
        (node_count + min(pairs, link_count) / 2, members + pairs / 2) if options.separators else (0, 0)
    )
    return Forecast(
        node_count, link_count, *map(int, (_STEPS_A_TERMINAL * terminals, pairs, separators, members))
    )
