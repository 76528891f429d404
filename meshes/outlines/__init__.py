"""The lines that a mesh must follow, and how fine it should be near them."""
