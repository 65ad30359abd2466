"""Shape preservation: the sign, monotonicity and range that samples ask of a curve.

`envelope` reads that shape from the samples, `bernstein` proves that a polynomial has it, `limiter`
mends the cells that lack it, and `monotone` is the interpolant that results.
docs/monotone.md has the definition.
"""
