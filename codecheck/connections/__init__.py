"""Punching in a floor: what bears on the slab, the perimeters round it, and the actions that cross them."""
