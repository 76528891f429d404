"""The stiffness and loads of each kind of element."""
