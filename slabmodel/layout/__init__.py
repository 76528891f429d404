"""What the supports make of a floor: its rows, panels and spans."""
