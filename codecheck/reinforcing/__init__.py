"""Chooses the bars that make a floor pass its check, and lists them."""
