"""`mincut global-cut`, `all-cuts` and `augment`, in the database or in a file."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Option

from mincut.cli.between import OptionalFile, database_config, graph_in_file, listed
from mincut.cli.commands import command
from mincut.cli.flags import Flags, Given
from mincut.cli.options import Connecting, command_keys, number
from mincut.cli.output import Output, table
from mincut.cli.query import cut_lines, cut_links
from mincut.cli.reading import READING_KEYS, Reading
from mincut.errors import counted
from mincut.options.spelling import camel


@command("global-cut")
def global_cut(
    given: Annotated[Given, Flags("mincut.cuts.config:QuestionConfig", without=READING_KEYS)],
    reading: Reading,
    server: Connecting,
    output: Output,
    file: OptionalFile = None,
) -> None:
    """Print the lightest cut of the whole network. It needs no index."""
    import mincut

    if file is None:
        config = database_config(given, reading)
        with server.open() as db:
            found = db.global_cut(**config)
    else:
        graph, arguments = graph_in_file(file, given, reading, server, {"concurrency"})
        found = mincut.global_cut(graph, **arguments)
    output.show(_cut_columns(found), *cut_lines(found), f"cuts off: {counted(found.small_side_size, 'node')}")


@command("all-cuts")
def all_cuts(
    given: Annotated[
        Given, Flags("mincut.cuts.config:AllCutsConfig", without=(*READING_KEYS, "concurrency"))
    ],
    reading: Reading,
    server: Connecting,
    output: Output,
    file: OptionalFile = None,
) -> None:
    """List the minimal cuts by rising value: between two sets of nodes, or of the whole network."""
    import mincut

    if file is None:
        config = database_config(given, reading)
        with server.open() as db:
            cuts = db.all_cuts(**config)
    else:
        own_keys = {"sources", "targets", "max_value", "limit", "group_property", "sides"}
        graph, arguments = graph_in_file(file, given, reading, server, own_keys)
        arguments.pop("sides", None)
        cuts = mincut.all_cuts(graph, group=arguments.pop("group_property", None), **arguments)
    extra = ["groups", "small_side"] if given.get("sides") else ["groups"]
    rows = [
        [
            cut.value,
            listed(cut.small_side) if given.get("sides") else cut.small_side_size,
            listed(cut.groups or [*cut.nodes, *cut_links(cut)]),
        ]
        for cut in cuts
    ]
    output.show([_cut_columns(cut, *extra) for cut in cuts], *table(["value", "cuts off", "cut"], rows))


@command("augment")
def augment(
    k: Annotated[float, Option("--k", "-k", parser=number, metavar="NUMBER", help="The value to reach.")],
    given: Annotated[Given, Flags("mincut.cuts.config:AugmentConfig", without=READING_KEYS)],
    reading: Reading,
    server: Connecting,
    output: Output,
    file: OptionalFile = None,
    candidates: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="The links that could be built: source, target, and optionally cost and capacity.",
        ),
    ] = None,
    chosen: Annotated[
        list[str] | None,
        Option("--node", metavar="KEY", help="Only the pairs of these must reach k; repeatable."),
    ] = None,
) -> None:
    """Print the cheapest links to add, so that every pair has a value of k or more. It writes nothing."""
    import mincut
    from mincut.cli.answer_files import typed_nodes

    if file is None:
        config = database_config(given, reading)
        with server.open() as db:
            plan = db.augment(k, **_named_by(command_keys, candidates, chosen), **config)
    else:
        graph, arguments = graph_in_file(file, given, reading, server, {"time_limit", "concurrency"})
        plan = mincut.augment(
            graph, k, **_named_by(lambda ids: typed_nodes(ids, graph), candidates, chosen), **arguments
        )
    proof = "optimal" if plan.optimal else f"no choice costs less than {plan.lower_bound}"
    columns = {
        camel(name): getattr(plan, name) for name in ("links", "cost", "lower_bound", "optimal", "rows")
    }
    output.show(
        columns, f"cost: {plan.cost} ({proof})", *(f"add: {one} - {other}" for one, other in plan.links)
    )


def _named_by(
    nodes_of: Callable[[list[str]], list[Any]], candidates: str | None, chosen: list[str] | None
) -> Given:
    """The arguments that name nodes, which the command has only as text."""
    from mincut.api.augment import candidate_rows

    rows = [] if candidates is None else candidate_rows(candidates)
    for end in ("source", "target"):
        for row, node in zip(rows, nodes_of([str(row[end]) for row in rows]), strict=True):
            row[end] = node
    return {"candidates": None if candidates is None else rows, "nodes": nodes_of(chosen) if chosen else None}


def _cut_columns(cut: Any, *extra: str) -> dict[str, Any]:
    names = ("value", "relationships", "nodes", "small_side_size", *extra)
    return {camel(name): getattr(cut, name) for name in names} | {"links": cut_links(cut)}
