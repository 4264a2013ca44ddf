// Single points of failure: the links whose loss cuts nodes off, the worst first.
// Needs the plugin, and a gomoryHu index built with capacityProperty: null.
// Parameters: index, limit.
CALL mincut.weakest($index, {limit: $limit, sides: true}) YIELD value, relationships, smallSide
WHERE value = 1
RETURN startNode(relationships[0]).id AS source, endNode(relationships[0]).id AS target,
       [node IN smallSide | node.id] AS cutOff
