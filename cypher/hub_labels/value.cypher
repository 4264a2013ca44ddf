// The value of a pair, from a stored hubLabels index. Needs no plugin.
// Parameters: index, and a and b, the two nodes' `id`. Add their label to find them quickly.
// Each hub between them gives the lesser of its two values, and the best hub gives theirs. With no hub it is 0.
// No row comes back from an index that is tracked, of another kind, or written with another relationship type.
MATCH (labels:MinCutIndex {name: $index}), (a {id: $a}), (b {id: $b})
WHERE a <> b AND 'MIN_CUT_TO_HUB' IN labels.relationshipTypes
// A hub may have a relationship for every node, so both lists are read from the pair's own ends.
WITH [(a)-[label:MIN_CUT_TO_HUB {build: labels.build}]->(hub) | {hub: hub, value: label.value}] AS outward,
     [(b)<-[label:MIN_CUT_FROM_HUB {build: labels.build}]-(hub) | {hub: hub, value: label.value}] AS inward
RETURN reduce(best = 0, to IN outward |
  reduce(better = best, from IN [each IN inward WHERE each.hub = to.hub] |
    CASE
      WHEN to.value <= better OR from.value <= better THEN better
      WHEN to.value < from.value THEN to.value
      ELSE from.value
    END)) AS value
