"""`mincut query`."""

from typing import Annotated, Any

from typer import Argument

from mincut.cli.commands import command
from mincut.cli.options import Connecting, IndexName
from mincut.cli.output import Output, columns

Key = Annotated[str, Argument(help="A node's key.", show_default=False)]


@command("query")
def query(name: IndexName, a: Key, b: Key, server: Connecting, output: Output) -> None:
    """Print a pair's value and its cut."""
    from mincut.db.client.keys import CommandKey
    from mincut.errors import CappedError, ValuesOnlyError

    with server.open() as db:
        try:
            cut = db.cut(name, CommandKey(a), CommandKey(b))
        except (CappedError, ValuesOnlyError) as error:
            value = db.value(name, CommandKey(a), CommandKey(b))
            why = " or more, so this index holds no cut" if isinstance(error, CappedError) else ""
            bare = {"source": a, "target": b, "value": value, "relationships": None, "nodes": None}
            output.show(bare, f"value: {value}{why}")
            return
    output.show({"source": a, "target": b, **columns(cut)}, *cut_lines(cut))


def cut_lines(cut: Any) -> list[str]:
    return [
        f"value: {cut.value}",
        *sorted(f"node: {node}" for node in cut.nodes),
        *sorted(f"link: {tail} - {head}" for tail, head in cut_links(cut)),
    ]


def cut_links(cut: Any) -> Any:
    """A cut in the database may have links that are no relationship. Any other has only `relationships`."""
    return getattr(cut, "links", cut.relationships)
