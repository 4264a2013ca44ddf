// Single points of failure: the nodes whose loss cuts others off, the worst first.
// Needs the plugin, and a reinforced index.
// Parameters: index, limit.
CALL mincut.weakest($index, {limit: $limit, sides: true}) YIELD value, nodes, smallSide
WHERE value = 1
RETURN nodes[0].id AS node, [each IN smallSide | each.id] AS cutOff
