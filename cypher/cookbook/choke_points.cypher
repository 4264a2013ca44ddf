// Choke points in dependencies: the packages through which alone an application reaches others.
// Each is counted for the choke point nearest to the application.
// Needs the plugin, and a bounded index with k: 2 and cut: 'nodes'; sourceNodes can be just the applications.
// Parameters: index, application.
MATCH (application {id: $application})
CALL mincut.valuesFrom($index, application) YIELD node, value
WHERE value = 1
CALL mincut.cut($index, application, node) YIELD nodes
// A direct dependency has its link as its cut, and no node.
UNWIND nodes AS choke
RETURN choke.id AS chokePoint, collect(node.id) AS behind
ORDER BY size(behind) DESC, chokePoint
