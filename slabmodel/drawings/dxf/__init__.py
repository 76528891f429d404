"""A plan drawn in DXF, with a layer for each role."""
