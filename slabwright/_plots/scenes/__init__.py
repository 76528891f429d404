"""Fields over a floor, drawn with PyVista."""
