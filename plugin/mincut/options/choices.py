"""The choices that several options, and the code below them, share."""

from typing import Literal

CutKind = Literal["relationships", "nodes", "both"]
Reciprocal = Literal["sum", "merge"]
Nearest = Literal["sources", "targets"]

CUT_IN_WORDS = {"relationships": "links", "nodes": "nodes", "both": "links and nodes"}
