"""Proves answers right, and builds the witnesses that certificates hold. Uses none of the solvers."""
