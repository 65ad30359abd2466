"""Polynomial interpolation of functions with jumps, after the GRASPA paper.

The names in `__all__`, and `dashboard.create_app`, are the public interface. All else is internal.
"""

from graspa import dashboard as dashboard
from graspa.core.nodes import (
    beta_gamma_chebyshev,
    chebyshev,
    chebyshev_lobatto,
    equispaced,
    random_nodes,
)
from graspa.data.detect import find_jumps
from graspa.data.formula import parse_formula
from graspa.data.tables import read_samples
from graspa.methods.grid.interpolant import interpolate_grid
from graspa.methods.interpolant import Interpolant, StabilityWarning, interpolate
from graspa.plotting.notebook import plot
from graspa.studies.compare import compare

__version__ = "1.2.0"

__all__ = [
    "Interpolant",
    "StabilityWarning",
    "beta_gamma_chebyshev",
    "chebyshev",
    "chebyshev_lobatto",
    "compare",
    "equispaced",
    "find_jumps",
    "interpolate",
    "interpolate_grid",
    "parse_formula",
    "plot",
    "random_nodes",
    "read_samples",
]
