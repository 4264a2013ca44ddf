"""Proves answers against a graph, in users' terms. The flows are those of `algorithms.proofs`."""
