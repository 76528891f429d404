"""Plans of the steel, as lines and labels that a picture and a DXF file share."""
