"""The catalogue of methods, `interpolate`, and the checks on its result. Internal."""

from graspa.methods.catalogue import DEFAULT_METHOD, METHODS, Method
from graspa.methods.options import OPTIONS, Options

__all__ = ["DEFAULT_METHOD", "METHODS", "OPTIONS", "Method", "Options"]
