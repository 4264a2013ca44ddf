"""Warnings about a selection that is valid, but probably not what was meant."""

from collections import Counter

import numpy as np

from mincut.db.hosts.base import Host
from mincut.db.subgraph.names import OWN_LABELS
from mincut.db.subgraph.pull import Pulled
from mincut.db.subgraph.scope import Scope
from mincut.errors import counted
from mincut.options.spelling import spell, spell_setting

# Nodes without a link are "many" from a tenth of all, if that is at least FEW; and always from MANY.
_FEW, _MANY = 5, 1000


def about_selection(host: Host, scope: Scope, pulled: Pulled) -> list[str]:
    if not (pulled.tails != pulled.heads).any():
        return _about_no_links(host, scope, pulled)
    if scope.config.query is None or pulled.relationships is None:
        return []
    repeated = sum(times > 1 for element, times in Counter(pulled.relationships).items() if element)
    if not repeated or scope.config.directed or scope.config.reciprocal is not None:
        return []
    return [
        f"The query returns {counted(repeated, 'relationship')} in more than one row, and each row counts as "
        "a link. Give the pattern a direction, or return DISTINCT rows."
    ]


def about_writing(pulled: Pulled) -> list[str]:
    unlinked = np.count_nonzero(~pulled.is_linked())
    if unlinked < min(max(_FEW, len(pulled.ids) / 10), _MANY):
        return []
    return [
        f"{unlinked:,} of the {len(pulled.ids):,} selected nodes have no selected relationship, "
        "yet the index attaches to each, and breaks if one is deleted. "
        f"Give {spell_setting('forest', True)} to store nothing on them, or narrow {spell('node_labels')}."
    ]


def _about_no_links(host: Host, scope: Scope, pulled: Pulled) -> list[str]:
    config = scope.config
    if config.query is not None:
        return ["The query returns no link, so every value is 0."]
    # A forest has dropped its nodes by now.
    count = len(pulled.ids) or scope.one(host, "pull/count_nodes")
    if count < 2:
        return [f"No node meets {spell('node_filter')}."] if config.node_filter and not count else []
    cause = f"No selected relationship joins two of the {count:,} selected nodes, so every value is 0."
    neighbours = scope.one(host, "pull/neighbour_labels") if scope.types and scope.labels else []
    if labels := [label for label in neighbours if label not in (*OWN_LABELS, *(scope.labels or ()))]:
        names = ", ".join(map(repr, labels))
        return [f"{cause} Their relationships lead to other nodes: add {names} to {spell('node_labels')}."]
    keys = [
        key for key in ("relationship_types", "relationship_filter", "node_filter") if getattr(config, key)
    ]
    return [f"{cause} Check {' and '.join(map(spell, keys))}." if keys else cause]
