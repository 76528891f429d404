"""Refines the mesh until the design moments settle."""
