// The links to cut between two nodes, read from the tree's intervals.
// Needs no plugin, and a gomoryHu index without k.
// Parameters: index, a, b, and type, that of the network's relationships.
MATCH (tree:MinCutIndex {name: $index}), (a {id: $a}), (b {id: $b})
WHERE all(node IN [a, b] WHERE EXISTS { (node)-[:MIN_CUT_TREE {build: tree.build}]-() })
// A node's position is `first` on the relationship to its parent; the root's is 0.
WITH tree, [node IN [a, b] |
  coalesce([(node)-[up:MIN_CUT_TREE {build: tree.build}]->() | up.first][0], 0)] AS positions
// The path between two nodes has the relationships with just one of them below.
MATCH ()-[lightest:MIN_CUT_TREE {build: tree.build}]->()
WHERE single(position IN positions WHERE lightest.first <= position <= lightest.last)
WITH tree, lightest ORDER BY lightest.value, lightest.first DESC LIMIT 1
MATCH (inside)-[own:MIN_CUT_TREE {build: tree.build}]->()
WHERE lightest.first <= own.first <= lightest.last
MATCH (inside)-[link]-(outside)
WHERE type(link) = $type AND EXISTS { (outside)-[:MIN_CUT_TREE {build: tree.build}]-() }
OPTIONAL MATCH (outside)-[other:MIN_CUT_TREE {build: tree.build}]->()
WITH lightest, link, coalesce(other.first, 0) AS position
WHERE position < lightest.first OR position > lightest.last
RETURN lightest.value AS value, startNode(link).id AS source, endNode(link).id AS target
ORDER BY source, target
