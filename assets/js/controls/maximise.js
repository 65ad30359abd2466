// Lets one plot take the whole stage.

import { all, byId, one, setAttribute } from "../dom.js";
import { change, on, state } from "../scene/scene.js";

export function startMaximise() {
  const panels = all("[data-plot]");
  for (const panel of panels) {
    one(".maximise", panel).onclick = () => {
      change({ maximised: panel.matches(".maximised") ? null : (panel.dataset.plot ?? null) });
    };
  }
  on("frame", ({ pictures, sweeps, resting }) => {
    if (!resting) return;
    // In a view without that plot, the choice waits.
    const { maximised } = state.fields;
    byId("page").classList.toggle("one-plot", maximised in pictures || maximised in sweeps);
    for (const panel of panels) {
      const chosen = panel.classList.toggle("maximised", panel.dataset.plot === maximised);
      const button = one(".maximise", panel);
      setAttribute(button, "aria-pressed", chosen);
      setAttribute(button, "title", chosen ? "Show all plots (Esc)" : "Maximise");
    }
  });
}
