"""What the page shows for a link or a scene file. No other file here uses internal names."""

import numpy as np

from graspa.dashboard.actions.edits import open_link
from graspa.dashboard.frame import chart_of, frame
from graspa.studies.trial import Trial


class Page:
    """`query` is the address once the scene is open, and `settings` has its defaults too."""

    def __init__(self, query, data=None):
        self._scene, problems = open_link(query, data)
        assert not problems
        self.query, self.settings = self._scene.query(), self._scene.texts()

    def store(self):
        """The data of the `dcc.Store` with the id "scene"."""
        return frame(self._scene)["resting"]["published"]

    def figures(self):
        """Each method's Λ, RMAE and maximum error, as far as the table of methods has them."""
        # The table is the same beside every plot, but the paper's figures have none.
        scene, _ = open_link(self.query | {"view": "interpolate", "figure": ""}, self._data())
        names = {"lambda": "constant", "rmae": "rmae", "error": "error"}
        return {
            method: {k: float(row[n]["value"]) for k, n in names.items() if row[n]["value"]}
            for method, row in frame(scene)["readouts"]["methods"].items()
        }

    def values(self, method, at):
        trial = Trial.of(self._scene.plain())
        problem = trial.problem
        points = problem.inward(problem.given.locate(np.array(at)))
        return problem.y_out(trial.measured(method).fit.values(points))[:, 0]

    def curve(self, plot, method, at):
        """A method's heights in a plot, at those of its points that are nearest to `at`."""
        series = next(s for s in chart_of(self._scene, plot).series if s.key == method)
        return [series.y[abs(series.x - x).argmin()] for x in at]

    def cells(self, plot, at):
        """log10 of a heatmap's cells nearest to the places (x, y)."""
        chart = chart_of(self._scene, plot)
        rows = chart.rows if chart.row_values is None else chart.row_values
        return [chart.log10[abs(rows - y).argmin(), abs(chart.columns - x).argmin()] for x, y in at]

    def _data(self):
        return self._scene.data and vars(self._scene.data)
