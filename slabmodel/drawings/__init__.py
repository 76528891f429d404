"""A floor from its DXF or IFC drawing."""
