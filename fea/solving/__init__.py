"""Assembles and factorises a floor, and substitutes loads."""
