"""Published solutions and test measurements, and the runs that compare with them."""
