"""Estimates whether pattern loads matter."""
