"""What the plate's results and the frame's have in common."""
