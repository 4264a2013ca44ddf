"""Any variant's values for sources × targets, by the cheapest structure that applies."""

from collections.abc import Iterator

from mincut.algorithms import cut_tree
from mincut.algorithms.bounded.methods import Answer
from mincut.algorithms.control import thread_count
from mincut.algorithms.flows.line import line_rows
from mincut.algorithms.flows.many import MOST_TURNED_PAIRS, flow_rows, turns
from mincut.algorithms.flows.rows import BLOCK_PAIRS, Rows
from mincut.algorithms.tasks import Client
from mincut.indexes import tree
from mincut.indexes.listing import Listing

# A whole cut tree costs about as much as this many sweeps from one source each.
_TREE_SWEEPS = 2


def choose_method(listing: Listing) -> str:
    problem, sweeps = listing.problem, min(len(listing.sources), len(listing.targets))
    if not problem.directed and problem.cut == "relationships" and sweeps >= _TREE_SWEEPS:
        return "cut_tree"
    return "dominators" if listing.cap.units <= 2 and problem.counts_units() else "flow"


def answer_all_pairs(
    listing: Listing,
    *,
    method: str | None = None,
    concurrency: int | None = None,
    client: Client | None = None,
) -> Answer:
    """Only flows go to the cluster: a cut tree is built faster than its rows could be sent."""
    method = method or choose_method(listing)
    if method == "cut_tree":
        return _by_tree(listing, concurrency)

    def rows() -> Iterator[Rows]:
        return flow_rows(
            listing.problem,
            listing.sources,
            listing.targets,
            limit=listing.cap.units,
            dominators=method == "dominators" or listing.cap.units > 2,
            concurrency=concurrency,
            client=client,
        )

    return Answer(method, rows)


def peak_bytes(listing: Listing, concurrency: int | None = None, method: str | None = None) -> int:
    """About the most memory that streaming the rows takes, beside the projection."""
    problem, threads = listing.problem, thread_count(concurrency)
    nodes, links = problem.node_count, len(problem.tails)
    block = 12 * min(listing.pair_count, max(BLOCK_PAIRS, 8 * len(listing.targets)))
    if (method or choose_method(listing)) == "cut_tree":
        return tree.peak_bytes(nodes, links, concurrency) + 2 * block
    arcs = links * (1 if problem.directed else 2)
    if problem.node_capacities is not None:
        arcs, nodes = arcs + nodes, 2 * nodes
    if turns(len(listing.sources), len(listing.targets)):
        block += 4 * min(listing.pair_count, MOST_TURNED_PAIRS) // threads
    return (60 + 60 * threads) * nodes + (70 + 20 * threads) * arcs + 2 * threads * block


def _by_tree(listing: Listing, concurrency: int | None) -> Answer:
    limit = None if listing.cap.k is None else listing.cap.units
    built = tree.Tree(*cut_tree.build(*listing.problem[:4], k=limit, concurrency=concurrency))
    return Answer(
        "cut_tree",
        lambda: line_rows(built.line_position, built.line_weight, listing.sources, listing.targets),
        lambda source, target: built.weight.item(built.lightest(source, target)),
    )
