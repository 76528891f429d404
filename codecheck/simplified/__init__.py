"""The code's coefficients and frames, applied to a floor's strips."""
