"""The capped method: blended local interpolants, whose Lebesgue constant never exceeds a cap.

Each node has a polynomial through a *stencil* of nearby nodes. `centres` says how large a Lebesgue
function λ each may have, `greedy` selects a stencil within that bound, and `stencils` does so for a
whole partition. `local` is the Lagrange arithmetic, `blend` joins the polynomials over the
`segments` between nodes, and `fit` adds the basis and Λ. docs/capped.md has the definition.
"""

from graspa.core.capped.fit import CappedFit

__all__ = ["CappedFit"]
