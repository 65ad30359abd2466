"""Polynomial interpolation of functions with jumps."""
