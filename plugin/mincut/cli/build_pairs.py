"""`mincut build bounded` and `mincut build all-pairs`."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from typer import BadParameter, Option

from mincut.cli.build import Building, builds
from mincut.cli.commands import command
from mincut.cli.options import Connecting, IndexName, Scheduler, Selecting, Weighing, given, keys, number
from mincut.cli.output import Output

Cutting = Annotated[Literal["relationships", "nodes", "both"], Option(help="What may fail.")]
Capping = Annotated[
    float | None, Option("--k", "-k", parser=number, metavar="NUMBER", help="Exact only below this.")
]
Method = Annotated[Literal["auto", "flow"], Option(help="Both give the same values.")]
Sources = Annotated[
    list[str] | None,
    Option("--from", "--sources", metavar="KEY", help="Only pairs that start here; repeatable. Unset: all."),
]
Targets = Annotated[
    list[str] | None,
    Option("--to", "--targets", metavar="KEY", help="Only pairs that end here; repeatable. Unset: all."),
]


@dataclass(frozen=True)
class Narrowing:
    sources: Sources = None
    targets: Targets = None
    max_pairs: Annotated[
        int | None, Option(min=1, help="Refuse to write more pairs than this. Unset: a million.")
    ] = None

    def config(self) -> dict[str, Any]:
        chosen = given(source_nodes=keys(self.sources), target_nodes=keys(self.targets))
        return chosen | given(max_pairs=self.max_pairs)


@command("bounded", builds)
def bounded(
    name: IndexName,
    selecting: Selecting,
    narrowing: Narrowing,
    building: Building,
    server: Connecting,
    output: Output,
    k: Annotated[int, Option("--k", "-k", min=1, help="Exact only below this.")] = 3,
    cut: Annotated[Literal["relationships", "nodes"], Option(help="What to count.")] = "relationships",
    directed: Annotated[bool, Option("--directed/--undirected", help="Whether links lead one way.")] = True,
    method: Annotated[
        Literal["auto", "flow", "network_coding", "latest_cuts", "algebraic"],
        Option(help="All give the same values. The last two need a graph without cycles."),
    ] = "auto",
    scheduler: Scheduler = None,
) -> None:
    """The pairs that fewer than k links or nodes part."""
    if scheduler is not None and method not in ("auto", "flow"):
        raise BadParameter(f"The method {method} runs on one machine. With --scheduler, use auto or flow.")
    config = selecting.config() | narrowing.config() | given(k=k, cut=cut, directed=directed, method=method)
    building.run("bounded", name, config, server, output, scheduler)


@command("all-pairs", builds)
def all_pairs(
    name: IndexName,
    selecting: Selecting,
    weighing: Weighing,
    narrowing: Narrowing,
    building: Building,
    server: Connecting,
    output: Output,
    k: Capping = None,
    cut: Cutting = "relationships",
    node_capacity: Annotated[
        str | None, Option(metavar="PROPERTY", help="Holds node capacities, where nodes are cut.")
    ] = None,
    directed: Annotated[bool, Option("--directed/--undirected", help="Whether links lead one way.")] = False,
    method: Method = "auto",
    scheduler: Scheduler = None,
) -> None:
    """Every pair's value, in any variant: directed or not, cutting links, nodes or both."""
    variant = given(k=k, cut=cut, node_capacity_property=node_capacity, directed=directed, method=method)
    config = selecting.config() | weighing.config() | narrowing.config() | variant
    building.run("all_pairs", name, config, server, output, scheduler)
