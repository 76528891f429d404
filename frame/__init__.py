"""Equivalent frames and one-way strips."""
