"""The tracks that sections slide along, and the maps that they paint."""
