// Zooming and clicking on the plots, which plotly reports.

import { whenDrawn } from "../plots/plots.js";
import { items } from "../scene/rules.js";
import { change, edit, state } from "../scene/scene.js";

/**
 * From plotly's linear coordinate, which is a logarithm or in milliseconds, to the value.
 * @param {PlotlyAxis} axis @param {number} linear
 */
export function fromLinear(axis, linear) {
  return axis.type === "log" ? 10 ** linear : axis.type === "date" ? linear / 1000 : linear;
}

/** @param {PlotlyAxis} axis */
function zoom(axis) {
  const [a, b] = items(state.fields.domain).map(Number);
  const [low, high] = axis.range.map((end) => fromLinear(axis, axis.r2l(end)));
  const digits = Math.min(17, 4 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low))));
  const [from, to] = [low, high].map((end) => Number(end.toPrecision(Math.max(digits, 4))));
  const ends = [Math.max(from, a), Math.min(to, b)];
  const wide = ends[1] - ends[0] > 1e-11 * Math.max(-ends[0], ends[1]);
  change({ zoom: wide && (ends[0] > a || ends[1] < b) ? ends.join(",") : null });
}

export function startZoom() {
  whenDrawn((element, first) => {
    if (!first) return;
    element.on("plotly_relayout", (update) => {
      const moved = "xaxis.range[0]" in update || "xaxis.range[1]" in update;
      if (moved && element._fullLayout) zoom(element._fullLayout.xaxis);
    });
    element.on("plotly_doubleclick", () => state.query.zoom && change({ zoom: null }));
    if (!element.classList.contains("clickable")) return;
    element.on("plotly_click", ({ points: [{ x, y }] }) => {
      // An x that is a date comes as text, and no click has a use for it.
      edit("pick", `${element.id} ${Number(x) || 0} ${y}`);
    });
  });
}
