"""Punching shear at columns and patch loads."""
