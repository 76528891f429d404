"""The triangles themselves: making, checking and cutting them."""
