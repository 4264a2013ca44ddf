// The value and a minimum separator of a pair, from a stored reinforced index of any method. Needs no plugin.
// Parameters: index, and a and b, the two nodes' `id`. Add their label to find them quickly.
// `linked` says that the two's direct relationships must go too, which counts 1. With an index of values
// only, `nodes` and `linked` are null. No row comes back unless a and b are two nodes of the index; with `forest`,
// any two that it does not join have the value 0. Nor does a row come back from an index that is tracked,
// of another kind, or written with another relationship type.
MATCH (header:MinCutIndex {name: $index}), (a {id: $a}), (b {id: $b})
WHERE 'MIN_CUT_STEP' IN header.relationshipTypes
WITH a, b, header, header.build AS build, header.summary CONTAINS '"separators": true' AS hasSeparators
OPTIONAL MATCH (a)<-[aMember:MIN_CUT_MEMBER {build: build}]-(hub)-[bMember:MIN_CUT_MEMBER]->(b)
WITH * WHERE hub IS NOT NULL OR (header.forest AND a <> b)
OPTIONAL MATCH (a)-[aBlock:MIN_CUT_GATE {build: build}]->(aGate)
OPTIONAL MATCH (b)-[bBlock:MIN_CUT_GATE {build: build}]->(bGate)

// 1. A pair that was queried directly.
OPTIONAL MATCH (a)-[direct:MIN_CUT_DIRECT {build: build}]-(b)

// 2. Where an instance sent the two to different parts, the lesser step offers its cut.
WITH *, COLLECT {
  MATCH (a)-[aStep:MIN_CUT_STEP {build: build}]->(instance)<-[bStep:MIN_CUT_STEP]-(b)
  WHERE aStep.part <> bStep.part
  WITH instance, aStep, bStep, [aStep.level, aStep.part] < [bStep.level, bStep.part] AS isOfA
  WITH instance, CASE WHEN isOfA THEN aStep ELSE bStep END AS step,
       CASE WHEN isOfA THEN bMember.ordinal ELSE aMember.ordinal END AS beyond
  // Only Las Vegas has quorums above 1. Its offer is false if the separator holds the other end,
  // and without separators to look into, the least offer that a quorum reaches is true.
  WHERE step.level < 2147483647 AND CASE WHEN step.quorum = 1 OR step.separator < 0 THEN true ELSE NOT EXISTS {
    MATCH (separator:MinCutPart {build: build, part: step.separator}) WHERE beyond IN separator.members
  } END
  WITH step ORDER BY step.level, instance.part
  WITH step.quorum AS quorum, collect(step) AS offers
  WITH quorum, offers[CASE WHEN offers[0].separator < 0 THEN quorum - 1 ELSE 0 END] AS step
  WHERE step IS NOT NULL
  RETURN step ORDER BY step.level, quorum LIMIT 1
}[0] AS offer

// 3. Otherwise the two share no cycle: they are not connected, or the gate of the deeper block separates them.
WITH a, b, build, hub, hasSeparators,
     hub IS NOT NULL
       AND coalesce(aBlock.component, aMember.ordinal) = coalesce(bBlock.component, bMember.ordinal) AS isConnected,
     CASE WHEN coalesce(aBlock.home, -1) > coalesce(bBlock.home, -1) THEN aGate ELSE bGate END AS gate,
     coalesce(direct.value, offer.level) AS found, coalesce(direct.separator, offer.separator) AS number
WITH a, b, hasSeparators, CASE WHEN isConnected THEN coalesce(found, 1) ELSE 0 END AS value,
     CASE WHEN NOT isConnected OR NOT hasSeparators THEN [] WHEN found IS NULL THEN [gate] ELSE COLLECT {
       MATCH (separator:MinCutPart {build: build, part: number})
       WITH separator.members AS ordinals LIMIT 1
       MATCH (hub)-[member:MIN_CUT_MEMBER]->(node) WHERE member.ordinal IN ordinals
       RETURN node ORDER BY member.ordinal
     } END AS members
// One of the two ends among the members stands for their direct link.
RETURN value,
       CASE WHEN hasSeparators THEN [node IN members WHERE NOT node IN [a, b]] END AS nodes,
       CASE WHEN hasSeparators THEN a IN members OR b IN members END AS linked
