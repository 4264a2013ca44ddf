// The nodes that stay joined to one site whichever links fail, up to a number, and how many it would take.
// Needs no plugin, and a gomoryHu index built with capacityProperty: null.
// Parameters: index, site, failures.
MATCH (tree:MinCutIndex {name: $index}), (site {id: $site})
WITH site, tree.build AS build
// In a subquery the build is known before the walk begins, which keeps it out of other indexes' trees.
CALL (site, build) {
  MATCH (site)-[links:MIN_CUT_TREE* {build: build}]-(other)
  WHERE all(link IN links WHERE link.value > $failures)
  UNWIND links AS link
  RETURN other, min(link.value) AS value
}
RETURN other.id AS node, value
ORDER BY value DESC, node
