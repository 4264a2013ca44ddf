// The bottleneck between two regions: what can pass in all, and the links that limit it.
// Needs the plugin, and no index.
// Parameters: property, which names a node's region; from and to, two of its values; config, as for mincut.between.
CALL mincut.between(
  COLLECT { MATCH (node) WHERE node[$property] = $from RETURN node },
  COLLECT { MATCH (node) WHERE node[$property] = $to RETURN node },
  $config
) YIELD value, relationships
RETURN value, [link IN relationships | [startNode(link).id, endNode(link).id]] AS links
