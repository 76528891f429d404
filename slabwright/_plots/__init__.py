"""Pictures of floors and results."""
