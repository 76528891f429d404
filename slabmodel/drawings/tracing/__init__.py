"""From the outlines that are drawn to the shapes that a model takes. Lengths are in m."""
