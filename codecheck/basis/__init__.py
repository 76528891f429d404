"""What a check starts from: the edition, the combinations, and how each panel is held."""
