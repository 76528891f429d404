"""Published solutions and tables of elastic plates."""
