"""Solves a frame for every piece of load."""
