"""What the supports make of a floor: its rows, panels and spans, and the lines that sections slide along."""
