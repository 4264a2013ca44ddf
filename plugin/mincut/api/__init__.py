"""The public functions: each checks its arguments, projects a graph and builds a result."""
