"""`mincut build reinforced`."""

from dataclasses import asdict, dataclass
from typing import Annotated, Literal

from typer import Option

from mincut.cli.build import Building, builds
from mincut.cli.commands import command
from mincut.cli.options import Connecting, IndexName, Scheduler, Selecting, given
from mincut.cli.output import Output


@dataclass(frozen=True)
class Constants:
    """Each defaults to the paper's."""

    trees: Annotated[int | None, Option(min=1, help="The paper's methods: recursion trees.")] = None
    direct_ratio: Annotated[
        int | None, Option(min=1, help="monte_carlo: instance size over the degree that counts as high.")
    ] = None
    pivot_tries: Annotated[
        int | None, Option(min=1, help="monte_carlo: failed pivots before it gives up.")
    ] = None
    leaf_size: Annotated[int | None, Option(min=1, help="las_vegas: stage k stops at k times this size.")] = (
        None
    )
    pivot_uses: Annotated[
        int | None, Option(min=1, help="las_vegas: trees in which a node may be a pivot.")
    ] = None


@command("reinforced", builds)
def reinforced(
    name: IndexName,
    selecting: Selecting,
    constants: Constants,
    building: Building,
    server: Connecting,
    output: Output,
    method: Annotated[
        Literal["exact", "monte_carlo", "las_vegas"], Option(help="exact is much the fastest.")
    ] = "exact",
    values_only: Annotated[bool, Option("--values-only", help="Store no separators.")] = False,
    scheduler: Scheduler = None,
) -> None:
    """The reinforced structure: which nodes part any two nodes."""
    config = selecting.config() | given(method=method, separators=not values_only, **asdict(constants))
    building.run("reinforced", name, config, server, output, scheduler)
