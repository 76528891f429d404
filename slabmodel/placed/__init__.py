"""Columns, walls, beams and openings, each as geometry."""
