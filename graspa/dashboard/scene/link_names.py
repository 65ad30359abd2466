"""The tabs, plots and tour steps that a link may name.

They are part of the link format, so none may be renamed or dropped. `views` and `tour` say what
each one shows, and a test checks that they agree with this file.
"""

# The value of `view`, and the label of its tab.
TABS = {
    "interpolate": "Interpolate",
    "error": "Error",
    "why": "Why",
    "growth": "Growth",
    "kappa": "Stability",
    "map": "Map",
    "compare": "Compare",
    "grid": "Images",
    "paper": "Paper",
}
# The values of `maximised`.
PLOTS = (
    *("interpolants", "lebesgue", "basis-matrix", "pointwise-error"),
    *("why-plane", "why-line"),
    *("growth-lebesgue", "growth-error"),
    *("kappa-map", "jump-map", "kappa-curve"),
    *("map-nodes", "map-polynomial"),
    "tradeoff",
    *("grid-values", "grid-error"),
    *("paper-1", "paper-2", "paper-3"),
)
TOUR_STEPS = 11
