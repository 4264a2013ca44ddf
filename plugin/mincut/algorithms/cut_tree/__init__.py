"""Cut trees: n-1 links whose splits are the minimum cuts of all pairs of an undirected graph."""

from mincut.algorithms.cut_tree.methods import METHODS, build

__all__ = ["METHODS", "build"]
