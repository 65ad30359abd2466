"""The table of methods, and `interpolate` over it. Internal: the public names are in `graspa`."""

from graspa.methods.table import METHODS, Method, Options

__all__ = ["METHODS", "Method", "Options"]
