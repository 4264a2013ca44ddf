"""Questions about a whole index. `Questions` speaks users' terms; each kind of index has an `Analysis`."""
