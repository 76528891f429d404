"""Clauses as pure functions, and the checks and comparisons built from them."""
