"""Counts pairs and measures the sides of cuts, without listing pairs."""
