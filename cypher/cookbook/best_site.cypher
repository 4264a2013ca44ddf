// Where to put a service: the sites whose worst-joined client is best joined, and then by the sum.
// Needs the plugin, and any index of all pairs.
// Parameters: index; sites and clients, two lists of ids.
MATCH (site) WHERE site.id IN $sites
MATCH (client) WHERE client.id IN $clients AND client <> site
WITH site, mincut.value($index, site, client) AS value
RETURN site.id AS site, min(value) AS worst, sum(value) AS total
ORDER BY worst DESC, total DESC, site
