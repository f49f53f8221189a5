"""Answers in a quality engineer's terms, by the optimal solver or by a 1983 method."""
