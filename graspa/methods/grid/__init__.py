"""Interpolation on a grid, line by line. docs/grid.md has the method.

`regions` says which region a point is in and where a line crosses an edge, `lines` interpolates
along parallel lines, `fit` combines the two orders of the axes, and `interpolant` is the interface.
"""
