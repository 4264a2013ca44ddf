"""Certificates: files that prove answers to a checker that runs no max-flow.

The checker is `format`, `check_flow`, `check_tree` and `check_pairs`. It imports nothing else of mincut.
"""
