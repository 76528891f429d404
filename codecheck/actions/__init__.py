"""Design actions from the plate, the frames or the coefficients, in one form for the checks."""
