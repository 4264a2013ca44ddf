"""The methods of Abboud et al., "Faster Algorithms for All-Pairs Bounded Min-Cuts" (2019).

Each takes a directed multigraph whose links or nodes count 1. The paper finds cuts of size at most k;
here k caps the values, so its k is our `bound`, which is k - 1.
"""
