"""Lower and upper bounds on the collapse load of a rigid-plastic slab."""
