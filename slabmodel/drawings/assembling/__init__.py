"""From what is drawn, and what the user adds, to a floor that can be analysed."""
