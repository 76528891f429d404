"""From a floor to triangles, and mesh files."""
