"""Arrays in, arrays out: nothing here knows a database, pandas or a node's id."""
