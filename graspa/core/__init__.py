"""The mathematics, in NumPy alone. Internal: the public names are those of `graspa`."""
