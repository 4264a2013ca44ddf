// The demands that the network could not carry even one at a time, and the links to upgrade for each.
// Needs the plugin, and any index of capacities, without k.
// Parameters: index, and demands, a list of {from, to, amount}.
UNWIND $demands AS demand
MATCH (a {id: demand.from}), (b {id: demand.to})
WHERE mincut.value($index, a, b) < demand.amount
CALL mincut.cut($index, a, b) YIELD value, relationships
RETURN a.id AS source, b.id AS target, demand.amount - value AS shortfall,
       [link IN relationships | [startNode(link).id, endNode(link).id]] AS upgrade
ORDER BY shortfall DESC
