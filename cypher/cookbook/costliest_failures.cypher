// On a large network: of the links in the weakest cuts, those whose loss weakens the most pairs.
// Needs the plugin, and any index that cuts relationships.
// Parameters: index; cuts, how many to take links from; least, the fewest nodes that each cuts off; limit.
CALL mincut.weakest($index, {limit: $cuts, minSideSize: $least}) YIELD relationships
UNWIND relationships AS link
WITH collect(DISTINCT link) AS candidates
CALL mincut.criticalRelationships($index, {candidateRelationships: candidates, limit: $limit})
YIELD relationship, weakenedPairs, disconnectedPairs
RETURN startNode(relationship).id AS source, endNode(relationship).id AS target, weakenedPairs, disconnectedPairs
