// Fraud rings: small groups in which every two accounts are joined by many paths that share no link.
// Needs the plugin, and a gomoryHu index built with capacityProperty: null. A directed bounded index finds
// those in which money can go round.
// Parameters: index; paths, the fewest between any two members; largest, the most members of a ring.
CALL mincut.components($index, $paths) YIELD node, componentId
WITH componentId, collect(node.id) AS ring WHERE 3 <= size(ring) <= $largest
RETURN ring ORDER BY componentId
