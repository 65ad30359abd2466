// The dialog that explains the page's terms. Nothing is fetched or typeset until it is opened.

import { all, byId, one, setAttribute, within } from "../dom.js";
import { post, RequestError } from "../http/client.js";
import { payload, state } from "../scene/scene.js";
import { markdown, render } from "../text/typeset.js";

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
  document.addEventListener("click", (event) => {
    const topic = within(event, "[data-explain]")?.dataset.explain;
    if (topic && state.painted) explain(topic);
  });
}
