"""Collapse loads, with capacities from the floor's reinforcement."""
