// Accounts that many paths with no go-between in common join to known suspects. One busy hub makes one path.
// Needs the plugin, and a reinforced index.
// Parameters: index; suspects, a list of ids; paths, the fewest that count.
MATCH (suspect) WHERE suspect.id IN $suspects
CALL mincut.valuesFrom($index, suspect) YIELD node, value
WHERE value >= $paths AND NOT node.id IN $suspects
RETURN node.id AS account, max(value) AS paths, collect(suspect.id) AS suspects
ORDER BY paths DESC, account
