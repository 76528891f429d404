"""Takes a frame's band, supports, sections and loads from a floor."""
