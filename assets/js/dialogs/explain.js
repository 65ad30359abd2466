// The explanations of Λ, the RMAE and L. Nothing is fetched or typeset until one is asked for.

import { all, byId, make, one, setAttribute, within } from "../dom.js";
import { post, RequestError } from "../http/client.js";
import { payload, state } from "../scene/scene.js";
import { markdown, render } from "../text/typeset.js";

/** Each topic, with its name and the cell that holds its button, or the title that it follows. */
const PLACES = [
  ["lebesgue", "Λ", "#legend thead th:nth-child(2)"],
  ["rmae", "the RMAE", "#legend thead th:nth-child(3)"],
  ["matrix", "the matrix L", "#basis-matrix-title"],
];

let asked = 0;

/** @param {string} topic */
async function explain(topic) {
  const dialog = byId("explain-dialog", HTMLDialogElement);
  const turn = ++asked;
  const wanted = () => turn === asked && dialog.open;
  for (const choice of all("[data-explain]", dialog)) {
    setAttribute(choice, "aria-pressed", choice.dataset.explain === topic);
  }
  if (!dialog.open) {
    // What it holds is of the scene in which it was last open.
    render("explain-text", []);
    dialog.showModal();
    one("[aria-pressed=true]", dialog).focus();
  }
  try {
    const texts = await post("explain", payload(), wanted);
    if (wanted()) render("explain-text", [markdown(texts[topic])]);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    render("explain-text", [error.message]);
  }
}

export function startExplain() {
  for (const [topic, name, selector] of PLACES) {
    const button = make("button", { type: "button", className: "explain", id: `explain-${topic}` });
    button.dataset.explain = topic;
    setAttribute(button, "aria-label", `Explain ${name}`);
    setAttribute(button, "aria-haspopup", "dialog");
    const place = one(selector);
    if (place instanceof HTMLTableCellElement) place.append(button);
    else place.after(button);
  }
  document.addEventListener("click", (event) => {
    const topic = within(event, "[data-explain]")?.dataset.explain;
    if (topic && state.painted) explain(topic);
  });
}
