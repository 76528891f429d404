"""Design actions, read off a solved plate along strips and sliding sections."""
