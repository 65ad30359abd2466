"""The mathematics, in NumPy alone. Internal: the public names are those of `graspa`.

Start at `pieces` (the domain cut at its jumps), `maps` (the paper's maps) and `lagrange` (the
barycentric basis). `measures` has the Lebesgue constant and the errors.
"""
