"""The whole floor as geometry, with its strips, steel and concentrated loads."""
