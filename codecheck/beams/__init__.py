"""Beams and bands, each checked with its flanges."""
