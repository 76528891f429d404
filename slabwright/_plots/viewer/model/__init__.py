"""What the viewer shows, with nothing drawn."""
