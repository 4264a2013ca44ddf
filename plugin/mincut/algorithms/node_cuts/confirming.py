"""Confirms that a node is joined by j paths to each of the heaviest nodes, which no fan can show at once.

These flows are the largest of a build, and nearly all succeed. They run towards the node, so that each takes
over the paths of the last. Two more things shorten them.

- A heavy node that is joined by j to both ends lies in every smaller cut between them. So each one that is
  confirmed is *retired*: it leaves the graph, and the later flows need one path less.
- One that is still to come is joined by j to the source, so a smaller cut holds it or has it on the source's
  side. It is *pinned*: it leaves the graph too, but keeps one path of its own, which serves all flows.
"""

from mincut.algorithms.common.ragged import Ragged
from mincut.algorithms.node_cuts import augmenting, fans
from mincut.algorithms.node_cuts.augmenting import SOONEST_CUT
from mincut.algorithms.node_cuts.fans import END, RETIRED, SINK, SOURCE, Fan
from mincut.algorithms.node_cuts.trunks import find_paths
from mincut.algorithms.runtime.jit import inlined, subroutine


@inlined
def confirm(fan: Fan, trunks: Ragged, source: int, wanted: int) -> bool:
    """Whether that many paths lead from the source to the hub, beside the pinned ones. Retires the source."""
    wanted -= retire(fan, source)
    return find_paths(fan, trunks, source, wanted, SOONEST_CUT) == wanted


@inlined
def pin(fan: Fan, node: int) -> bool:
    """Give a retired node a path to the hub, which `retire` drops again. Returns whether there is one."""
    if not augmenting.find_paths(fan, node, 1, SOONEST_CUT):
        return False
    for entry in fan.rows[fans.span(fan.offsets, node)]:
        if fan.before[entry] == SOURCE:
            fans.link(fan, node, entry)
            break
    return True


@subroutine
def retire(fan: Fan, node: int) -> bool:
    """Take a node out until the sinks change, and drop its path. Returns whether it is next to the hub."""
    marks, before, after = fan.marks, fan.before, fan.after
    if before[node] != node:
        # An augmenting path may have closed a cycle, which has no first node.
        first = node
        while before[first] >= 0 and before[first] != node:
            first = before[first]
        while first != END and before[first] != first:
            following = after[first]
            before[first] = after[first] = first
            marks[first] = marks[first] | SINK if following == END else marks[first] & ~SINK
            first = following
    is_linked = bool(marks[node] & SINK)
    marks[node] &= ~SINK
    fans.link(fan, SOURCE, node)
    before[node], after[node] = RETIRED, END
    return is_linked
