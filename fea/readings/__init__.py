"""What is read off a solved plate along sliding sections."""
