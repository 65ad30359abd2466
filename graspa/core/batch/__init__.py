"""Λ and the maximum error of thousands of fits at once, for sweeps.

One small fit costs far more in calls to NumPy than in arithmetic, so here all of them share each
call. Unlike `core.maps`, this subtracts mapped positions, which is accurate unless mapped nodes
nearly coincide. Such a set of nodes is marked `deferred`, and the caller fits it alone.
"""
