"""The results that a user holds."""
