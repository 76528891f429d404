"""Parameter studies: one function, many cases, one table."""
