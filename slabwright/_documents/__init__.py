"""What each command has to say, in a form that the terminal, JSON and the HTML report share."""
