"""The menu, the readings and the marks that are painted over the floor."""
