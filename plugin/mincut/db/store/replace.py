"""Replaces or drops an index so that readers, and whoever comes after a crash, find one whole build."""

from collections.abc import Callable
from functools import partial
from typing import Any

from mincut.db.hosts.base import Host
from mincut.db.store.header import Header, read_headers, unknown_index
from mincut.db.store.transaction_size import batch_size_to_drop
from mincut.db.store.writer import ROWS_A_STATEMENT, Step, Writer, delete_build, name_build
from mincut.db.subgraph.names import MEMBER_TYPE
from mincut.db.subgraph.scope import count_by_type, index_types
from mincut.errors import InputError, MincutError
from mincut.options.spelling import spell
from mincut_loaders.cypher import statement

# Writes a build, and returns the properties of its header.
Write = Callable[[Writer], dict[str, Any]]


def check_replaceable(host: Host, name: str, new_type: str | None) -> Header | None:
    """Returns the index that would be replaced."""
    headers = read_headers(host, name)
    for header in headers:
        header.check_format()
    if new_type is not None:
        is_used = count_by_type(host, [new_type])[new_type] and new_type not in index_types(host)
        if is_used or new_type == MEMBER_TYPE:
            raise InputError(
                f"Other relationships have the type {new_type!r}, and an index needs a type of its own. "
                f"Choose another {spell('write_relationship_type')}."
            )
    return headers[0] if headers else None


def replace_at_once(
    host: Host, name: str, renamed: dict[str, str], write: Write, first_node: int | None
) -> None:
    """In the caller's transaction."""
    if first_node is not None:
        # Builds on one graph lock the same nodes; taking turns keeps them from a deadlock.
        host.rows(statement("store/lock_node"), node=first_node)
    headers = _lock(host, name)
    _retire(host, name, headers)
    _clear(_within(host), ROWS_A_STATEMENT, name)
    _set_header(host, headers, write(Writer(_within(host), ROWS_A_STATEMENT, name, renamed)))


def replace_in_batches(host: Host, name: str, renamed: dict[str, str], write: Write, batch_size: int) -> None:
    """In transactions of its own. A (:MinCutDraft) owns whatever no header does, so nothing is orphaned."""
    overtaken = f"Another call replaced or dropped {name!r} during this write. Call again."

    def while_drafting(work: Callable[[Host], Any], new_type: str | None = None) -> Any:
        def checked(own: Host) -> Any:
            if not own.one(statement("store/hold_draft"), build=writer.build, type=new_type):
                raise MincutError(overtaken)
            return work(own)

        return host.apart(checked)

    def switch(own: Host) -> None:
        headers = _lock(own, name)
        if own.one(statement("store/take_draft"), build=writer.build):
            _retire(own, name, headers)
            _set_header(own, headers, properties)
        # Otherwise this is a repeat of a switch that did commit, or another build came first.
        elif not headers or headers[0]["build"] != writer.build:
            raise MincutError(overtaken)

    writer = Writer(while_drafting, batch_size, None, renamed)
    writer.announce = lambda new_type: while_drafting(lambda _: None, new_type)
    host.apart(lambda own: own.rows(statement("store/create_draft"), name=name, build=writer.build))
    properties = write(writer)
    host.apart(switch)
    # The old build goes before the new one gets its name, so that the name never covers both.
    _clear(host.apart, batch_size, name)
    name_build(host.apart, batch_size, writer.build, properties["relationshipTypes"], name)


def drop(host: Host, name: str) -> Header | None:
    """Returns what was dropped; None if there was only an unfinished write."""
    headers = read_headers(host, name)
    if not headers and not host.rows(statement("store/drafts"), name=name, retired=False):
        raise unknown_index(host, name)
    batch_size = batch_size_to_drop(host, headers[0]) if headers else None
    step = host.apart if batch_size else _within(host)

    def remove(own: Host) -> None:
        locked = _lock(own, name)
        _retire(own, name, locked)
        own.rows(statement("store/delete_headers"), headers=[header.element_id for header in locked])

    step(remove)
    _clear(step, batch_size or ROWS_A_STATEMENT, name)
    return headers[0] if headers else None


def _within(host: Host) -> Step:
    return lambda work: work(host)


def _lock(host: Host, name: str) -> list[Header]:
    """Wait for other writers of this name. Before its first build, any one node stands in for the header."""
    if not host.one(statement("store/lock_headers"), name=name):
        host.rows(statement("store/lock_first_node"))
        host.rows(statement("store/lock_headers"), name=name)
    headers = read_headers(host, name)
    for header in headers:
        header.check_format()
    return headers


def _retire(host: Host, name: str, headers: list[Header]) -> None:
    """Mark the present builds of a name, finished or not, for deletion."""
    host.rows(statement("store/retire"), name=name, headers=[header.element_id for header in headers])


def _clear(step: Step, rows_a_step: int, name: str) -> None:
    def forget(build: int, host: Host) -> None:
        host.rows(statement("store/delete_draft"), build=build)

    for draft in step(lambda host: host.rows(statement("store/drafts"), name=name, retired=True)):
        delete_build(step, rows_a_step, draft["build"], draft["types"])
        step(partial(forget, draft["build"]))


def _set_header(host: Host, headers: list[Header], properties: dict[str, Any]) -> None:
    """The node stays the same, so that a reader always finds one, and writers wait on it."""
    if not headers:
        host.rows(statement("store/create_header"), properties=properties)
        return
    host.rows(statement("store/update_header"), header=headers[0].element_id, properties=properties)
    host.rows(statement("store/delete_headers"), headers=[header.element_id for header in headers[1:]])
