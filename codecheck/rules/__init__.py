"""The checks themselves: clauses applied to design actions."""
