"""What a floor is, and what every analysis of one shares."""
