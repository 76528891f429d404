"""Design sections, and the form in which every method hands its actions to the checks."""
