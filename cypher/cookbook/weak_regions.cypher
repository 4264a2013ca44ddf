// Regions of some size that hang on little capacity, the lightest first, each by one node inside and one outside.
// Needs no plugin, and a gomoryHu index of a connected network.
// Parameters: index, least, the fewest nodes on each side, and limit.
MATCH (tree:MinCutIndex {name: $index})
MATCH (child)-[link:MIN_CUT_TREE {build: tree.build}]->(parent)
WHERE tree.k IS NULL OR link.value < tree.k
WITH child, parent, link.value AS value, link.last - link.first + 1 AS below, tree.nodeCount AS nodes
WITH value, CASE WHEN 2 * below <= nodes THEN {size: below, inside: child, outside: parent}
                 ELSE {size: nodes - below, inside: parent, outside: child} END AS region
WHERE region.size >= $least
RETURN value, region.size AS size, region.inside.id AS inside, region.outside.id AS outside
ORDER BY value, size DESC, inside LIMIT $limit
