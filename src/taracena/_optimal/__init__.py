"""The true optimum of recursion 3.43. Nothing here shares arithmetic with the 1983 engines.

The equations that it cites are taken as docs/thesis/errata.md corrects them.
"""
