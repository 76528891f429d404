"""What everything else is written in: errors, units, shapes, directions, wording and tables."""
