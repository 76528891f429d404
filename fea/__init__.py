"""Plate analysis by finite elements."""
