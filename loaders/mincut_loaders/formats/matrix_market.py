"""Matrix Market: the entry in row i and column j is a link from i to j."""

import re

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..errors import LoadError
from ..files import File
from ..numerals import spells_zero
from ..options import AUTO, Options
from ..records import Attributes, Records, numbered_ids
from ..rows import Rows, whole_number
from ..spelling import option

_BANNER = re.compile(
    r"\s*%+ ?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)\b"
)
_VALUES = {"pattern": (), "complex": ("real", "imaginary")}

_Ends = tuple[NDArray[np.int32], NDArray[np.int32]]


def read(file: File, options: Options) -> Records:
    banner = _BANNER.match(file.preview.lower())
    if banner is None:
        raise file.error(1, "expected a banner such as '%%MatrixMarket matrix coordinate real general'.")
    layout, field, symmetry = banner.groups()
    if options.capacity is AUTO and (field == "complex" or symmetry == "skew-symmetric"):
        raise file.error(
            1,
            f"the entries of a {field} {symmetry} matrix are no capacities. Pass {option('capacity', None)}.",
        )
    rows = Rows.of_words(file).without_comments("%")
    if not len(rows):
        raise LoadError(f"{file.name} has no line with the matrix's size. Copy it again.")
    sparse, where = layout == "coordinate", rows.where(0)
    if rows.widths[0] != (3 if sparse else 2):
        raise rows.unexpected(0, "the numbers of rows, columns and entries" if sparse else "rows and columns")
    height, width, *entries = (whole_number(word, where) for word in rows.row(0))
    count = height if height == width else height + width
    limits.check_declared(where, count, sum(entries), len(file.utf8()))
    if height != width and symmetry != "general":
        raise rows.error(0, f"a {symmetry} matrix must be square. Correct the size, or the banner.")

    rows = rows[1:]
    titles = _VALUES.get(field, ("weight",))
    coordinates = ("row", "column") if sparse else ()
    expected = coordinates + titles
    rows.require(rows.widths == len(expected), f"{', '.join(expected)}, as the banner says {field}")
    if sparse:
        ends = rows.ordinals(0, height), rows.ordinals(1, width)
        rows.require_count(entries[0], where)
    else:
        rows, ends = _nonzero(rows, height, width, symmetry, where)
    if symmetry != "general":
        _refuse_both_triangles(rows, ends, count)
    records = Records(numbered_ids(height), *ends, undirected=symmetry != "general", value_column="weight")
    records.links = Attributes(
        {name: rows.column(i) for i, name in enumerate(titles, len(coordinates))}, rows.where
    )
    if height != width:
        records.ids = np.concatenate([numbered_ids(height, "row:"), numbered_ids(width, "column:")])
        records.targets, records.undirected = records.targets + height, None
        records.notices.append(
            f"{where}: the matrix is not square, so it was read as links between the nodes "
            "'row:1', 'row:2', ... and 'column:1', 'column:2', ..."
        )
    return records


def _nonzero(rows: Rows, height: int, width: int, symmetry: str, where: str) -> tuple[Rows, _Ends]:
    """An array lists every entry, column by column; a symmetric one only its lower triangle."""
    skew = int(symmetry == "skew-symmetric")
    if symmetry == "general":
        rows.require_count(height * width, where)
        targets, sources = np.divmod(np.arange(len(rows)), max(height, 1))
    else:
        rows.require_count(height * (height + 1) // 2 - skew * height, where)
        targets, sources = np.triu_indices(height, skew)
    kept = np.zeros(len(rows), dtype=bool)
    for cells in rows.columns():
        kept |= ~spells_zero(cells)
    return rows[kept], (sources[kept].astype(np.int32), targets[kept].astype(np.int32))


def _refuse_both_triangles(rows: Rows, ends: _Ends, count: int) -> None:
    sources, targets = (end.astype(np.int64) for end in ends)
    upper, lower = sources < targets, sources > targets
    if upper.any() and lower.any():
        mirrored = upper & np.isin(targets * count + sources, (sources * count + targets)[lower])
        rows.require(~mirrored, "each link once in a symmetric matrix (else write 'general' in the banner)")
