"""Combinations, patterns and their exact extremes, for any linear analysis."""
