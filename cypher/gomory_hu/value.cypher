// The value of a pair, from a stored Gomory-Hu tree. Needs no plugin.
// Parameters: index, and a and b, the two nodes' `id`. Add their label to find them quickly.
MATCH (tree:MinCutIndex {name: $index}), (a {id: $a}), (b {id: $b})
// A tree has one path between two nodes: up from each to where they meet.
MATCH (a) (()-[up:MIN_CUT_TREE WHERE up.build = tree.build]->())* (top)
          (()<-[down:MIN_CUT_TREE WHERE down.build = tree.build]-())* (b)
UNWIND up + down AS link
WITH min(link.value) AS value WHERE value IS NOT NULL
RETURN value
