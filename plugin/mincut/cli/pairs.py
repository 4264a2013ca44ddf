"""`mincut pairs`: every pair's value, from a file, with no database."""

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import BadParameter, Option

from mincut.cli.commands import command
from mincut.cli.flags import Flags, Given
from mincut.cli.options import Scheduler, Verbatim
from mincut.cli.output import Output, wipe_progress
from mincut.cli.reading import ALL_PAIRS, GraphFile, Reading
from mincut.errors import counted

if TYPE_CHECKING:
    from mincut.algorithms.flows.rows import Rows


@command("pairs")
def pairs(
    file: GraphFile,
    reading: Reading,
    output: Output,
    given: Annotated[
        Given,
        Flags(
            ALL_PAIRS,
            only=("reciprocal", "cut", "k", "source_nodes", "target_nodes", "method", "concurrency"),
        ),
    ],
    destination: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write a .csv or .parquet file instead.")
    ] = None,
    verbatim: Verbatim = False,
    parts: Annotated[
        bool, Option("--parts", help="Make --output a new folder of Parquet files, which workers write.")
    ] = False,
    scheduler: Scheduler = None,
) -> None:
    """Print each connected pair's value as CSV. It needs no database.

    The columns are source, target and value. An undirected pair is listed once. Rows are printed as they
    are found, so any number of them fits.
    """
    from mincut.algorithms.runtime.cluster import connected
    from mincut.api.all_pairs import open_listing
    from mincut.indexes.all_pairs.config import AllPairsConfig
    from mincut.output import pair_files
    from mincut.output.pair_table import PairTable
    from mincut.output.text_files import write_csv, write_json

    AllPairsConfig.of_arguments(k=given.get("k"))
    if destination is not None:
        pair_files.check_destination(destination, parts)
    elif parts:
        raise BadParameter("--parts needs --output, to name the folder.")
    with connected(scheduler) as client:
        graph, arguments = reading.read_for(file, given)
        listing, answer = open_listing(graph, client=client, **arguments)
        if destination is None:
            write = write_json if output.as_json else partial(write_csv, verbatim=verbatim)
            write(PairTable.of_listing(listing, map(_clear_of_progress, answer.rows())), sys.stdout.buffer)
            return
        count = pair_files.write_listing(listing, answer, destination, verbatim, parts)
    output.show({"file": destination, "pairs": count}, f"Wrote {counted(count, 'pair')} to {destination}.")


def _clear_of_progress(rows: "Rows") -> "Rows":
    if sys.stdout.isatty():
        wipe_progress()
    return rows
