"""Slabs that were built and tested, with their authors' own calculations."""
