"""`mincut build`, with a command for each kind of index."""

import inspect
from dataclasses import dataclass
from typing import Annotated, Any

from typer import BadParameter, Option

from mincut.cli.commands import command, group
from mincut.cli.flags import Flags, Given
from mincut.cli.options import Connecting, IndexName, Scheduler
from mincut.cli.output import Output
from mincut.errors import InputError, counted
from mincut.indexes.registry import FOLDERS, config_in


@dataclass(frozen=True)
class Building:
    memory_budget: Annotated[
        str | None, Option(metavar="SIZE", help="Refuse a run that needs more, such as 8g.")
    ] = None
    estimate: Annotated[bool, Option("--estimate", help="Only say what the build would need.")] = False
    track: Annotated[
        bool,
        Option("--track", help="Store only the definition. The index then follows the graph as it changes."),
    ] = False


def _declare(kind: str) -> None:
    config, flags = config_in(kind), Flags(f"mincut.indexes.{kind}.config:CONFIG")
    # An index built by the command lists these in its configuration, given or not.
    recorded = [key for key in ("method", "k", "cut", "directed", "separators") if key in flags.keys]
    defaults = {key: default for key in recorded if (default := config.model_fields[key].default) is not None}

    def build(
        name: IndexName,
        given: Annotated[Given, flags],
        building: Building,
        server: Connecting,
        output: Output,
        scheduler: Scheduler = None,
    ) -> None:
        from mincut.algorithms.runtime.cluster import connected
        from mincut.system import readable_size

        if scheduler is not None:
            try:
                config.model_construct(**given).check_cluster()
            except InputError as error:
                raise BadParameter(str(error)) from None
        with connected(scheduler) as client, server.open(client, building.memory_budget) as db:
            calls = getattr(db, kind)
            if building.estimate:
                need = calls.estimate(**given)
                verdict = "which fits" if need.fits else "which does not fit"
                heap = f"and {readable_size(need.heap_bytes)} of Neo4j's heap"
                output.show(need, f"{_size(need)} need about {need.required_memory}, {heap}, {verdict}.")
            else:
                show_written(
                    output,
                    (calls.track if building.track else calls.write)(name, **defaults | given),
                    building.track,
                )

    build.__doc__ = config.__doc__
    if not config.has_cluster_work:
        *parameters, _scheduler = inspect.signature(build).parameters.values()
        build.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command(kind.replace("_", "-"), builds)(build)


def _declare_all() -> None:
    for kind in FOLDERS:
        _declare(kind)


builds = group("build", "Build an index and store it, replacing any of that name.", _declare_all)


def show_written(output: Output, written: Any, is_tracked: bool) -> None:
    seconds = (written.pre_processing_millis + written.compute_millis + written.write_millis) / 1000
    stored = counted(written.relationships_written, "relationship")
    ending = "it follows the graph" if is_tracked else f"stored {stored}"
    output.show(written, f"Built {written.name!r} from {_size(written)} in {seconds:.1f} s, and {ending}.")


def _size(row: Any) -> str:
    return f"{counted(row.node_count, 'node')} and {counted(row.relationship_count, 'relationship')}"
