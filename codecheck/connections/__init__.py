"""Where supports and heavy loads meet the slab: punching and integrity steel."""
