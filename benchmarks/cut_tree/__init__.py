"""The cut tree beside other tools: python -m benchmarks.cut_tree"""
