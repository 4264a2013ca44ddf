// The value of a pair, from a stored bounded or allPairs index. Needs no plugin.
// Parameters: index, and a and b, the two nodes' `id`. Add their label to find them quickly.
// Null means that no relationship was stored: the value is 0, unless the index leaves the pair out.
// No row comes back from an index that is tracked, of another kind, or written with another relationship type.
MATCH (pairs:MinCutIndex {name: $index}), (a {id: $a}), (b {id: $b})
WHERE 'MIN_CUT_BOUNDED' IN pairs.relationshipTypes OR 'MIN_CUT_PAIR' IN pairs.relationshipTypes
OPTIONAL MATCH (a)-[pair:MIN_CUT_BOUNDED|MIN_CUT_PAIR {build: pairs.build}]-(b)
WHERE startNode(pair) = a OR NOT pairs.directed
RETURN pair.value AS value
