// The card of the guided tour. Its Markdown component brings Dash's own MathJax, on first use.

import { byId, fill, make, setAttribute, setShown, setText } from "./dom.js";
import { on } from "./scene.js";

let shownText = null;
let cards = 0;

function showTour({ tour }) {
  setShown(byId("tour"), Boolean(tour));
  setAttribute(byId("page"), "data-asking", tour?.choices.length ? "" : null);
  if ((tour?.text ?? null) === shownText) return;
  shownText = tour?.text ?? null;
  if (!tour) return;
  const { step, steps, title, text, choices } = tour;
  const following = byId("tour").contains(document.activeElement) || document.activeElement.id === "tour-start";
  setText(byId("tour-title"), `${step} of ${steps} · ${title}`);
  // A new id makes a new component. An updated one would keep its old formulas.
  const props = { id: `tour-card-${++cards}`, children: text, mathjax: true };
  dash_clientside.set_props("tour-text", {
    children: { namespace: "dash_core_components", type: "Markdown", props },
  });
  fill(byId("tour-choices"), choices, () =>
    choices.map((choice, k) => {
      const button = make("button", { type: "button" }, choice);
      Object.assign(button.dataset, { action: "answer", value: k + 1 });
      return button;
    }),
  );
  Object.assign(byId("tour-back"), { disabled: step === 1 }).dataset.value = step - 1;
  Object.assign(byId("tour-next"), { disabled: step === steps }).dataset.value = step + 1;
  byId("tour-next").classList.toggle("primary", !choices.length);
  // The button just pressed may be gone, and the keyboard needs somewhere to go on from.
  if (following) byId(choices.length || step === steps ? "tour-title" : "tour-next").focus();
}

export function startTour() {
  on("frame", showTour);
}
