"""Plans, diagrams and charts, drawn with matplotlib."""
