"""Clauses of AS 3600 as pure functions."""
