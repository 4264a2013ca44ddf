"""A plain reader gives no row for an index that it cannot read, since 0 or null would pass for an answer."""

import networkx as nx

from support.recipes import recipe

KINDS_READ = {
    "gomory_hu/value": {"gomory_hu"},
    "hub_labels/value": {"hub_labels"},
    "pairs/value": {"all_pairs", "bounded"},
    "reinforced/cut": {"reinforced"},
}


def test_a_reader_answers_only_from_its_own_kind_as_it_is_stored_by_default(db, create, cypher):
    create(nx.path_graph(3))
    for kind in set().union(*KINDS_READ.values()):
        config = {"k": 2} if kind == "bounded" else {}
        getattr(db, kind).write(kind, **config)
        getattr(db, kind).write(f"renamed {kind}", write_relationship_type="MINE", **config)
    db.hub_labels.track("tracked")
    names = [index.name for index in db.list()]

    for reader, kinds in KINDS_READ.items():
        values = {
            name: row["value"] for name in names for row in cypher(recipe(reader), index=name, a=0, b=2)
        }
        assert values == dict.fromkeys(kinds, 1)
