"""What a user writes: the floor's tables."""
