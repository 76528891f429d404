"""The cracked analysis with AS 3600's materials, and the check of deflection that rests on it."""
