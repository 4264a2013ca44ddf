// The nodes that stay joined to one site whichever links fail, up to a number, and how many it would take.
// Needs no plugin, and a gomoryHu index built with capacityProperty: null.
// Parameters: index, site, failures.
MATCH (tree:MinCutIndex {name: $index}), (site {id: $site})
MATCH (site) (()-[links:MIN_CUT_TREE WHERE links.build = tree.build AND links.value > $failures]-())+ (other)
UNWIND links AS link
RETURN other.id AS node, min(link.value) AS value
ORDER BY value DESC, node
