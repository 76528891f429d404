"""Each result as a matrix on the plate's state."""
