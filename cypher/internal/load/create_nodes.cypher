// As merge_nodes, for keys that are new. The key's constraint refuses any that is not.
UNWIND range(0, size($keys) - 1) AS row
CREATE (node:{{label}} { {{key}}: $keys[row] })
SET node += $properties[row]
RETURN collect(row) AS rows, collect(id(node)) AS nodes
