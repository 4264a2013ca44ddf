// N-2 safe groups, for failures = 2: nodes that stay joined whichever links fail, up to that many.
// Needs the plugin, and a gomoryHu index built with capacityProperty: null, or a bounded one with k above failures.
// Parameters: index, failures.
CALL mincut.components($index, $failures + 1) YIELD node, componentId
WITH componentId, collect(node.id) AS members WHERE size(members) > 1
RETURN members ORDER BY componentId
