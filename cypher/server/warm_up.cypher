// Starts a worker for each pool, and waits for the look-ups' one.
RETURN mincut.version() AS version
