"""A reader for each format that we vouch for, and a guarded way to the rest."""
