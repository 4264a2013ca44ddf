// What is left between two nodes while some links are out for maintenance, and what must then hold.
// Needs the plugin, and no index.
// Parameters: a, b; type, that of the network's relationships; out, a list of pairs of ids.
MATCH (a {id: $a}), (b {id: $b})
WITH a, b, COLLECT {
  UNWIND $out AS ends
  MATCH ({id: ends[0]})-[link]-({id: ends[1]}) WHERE type(link) = $type
  RETURN link
} AS out
CALL mincut.between([a], [b], {relationshipTypes: [$type]}) YIELD value AS usually
CALL mincut.between([a], [b], {relationshipTypes: [$type], withoutRelationships: out}) YIELD value, relationships
RETURN usually, value, size(out) AS linksOut,
       [link IN relationships | [startNode(link).id, endNode(link).id]] AS mustHold
