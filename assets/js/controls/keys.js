// Keys that work anywhere on the page. `layout/keys.py` lists them for the visitor.

import { all, byId, within } from "../dom.js";
import { change, edit, enqueue, state, undo } from "../scene/scene.js";

/** @type {Record<string, number | undefined>} */
const WAYS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, ArrowDown: 1, ArrowUp: -1 };
const TAKES_TEXT = "input, textarea";
// An element with tabindex 0 is a handle or a region that scrolls.
const TAKES_ARROWS = `${TAKES_TEXT}, select, [role=tab], [role=slider], [tabindex="0"]`;

/** @param {number} way */
async function turnFigure(way) {
  const figure = Number(state.query.figure ?? state.fields.figure) + way;
  if (all(`[data-set="figure=${figure}"]`).length) change({ figure: String(figure) });
}

/** Presses wait their turn, so that each counts. @param {KeyboardEvent} event @param {number} way */
function turn(event, way) {
  if (!state.query.tour && state.fields.view !== "paper") return;
  if (event.shiftKey || (event.key.startsWith("Arrow") && within(event, TAKES_ARROWS))) return;
  // A slider that still has the focus must not take a clicker's press as its own.
  event.preventDefault();
  event.stopPropagation();
  if (event.repeat) return;
  if (state.query.tour) edit("turn", way > 0 ? "forward" : "back");
  else enqueue(() => turnFigure(way));
}

/** First the maximised plot, then Present. */
function leave() {
  if (state.query.maximised && byId("page").matches(".one-plot")) change({ maximised: null });
  else if (state.query.present) change({ present: null });
}

/** With Ctrl or ⌘: Z undoes, and Shift+Z or Y redoes. @param {KeyboardEvent} event */
function onShortcut(event) {
  // A layout without Latin letters has them on the same keys as the US one.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.slice(3);
  const way = { Z: event.shiftKey ? 1 : -1, Y: event.ctrlKey ? 1 : 0 }[letter];
  // Text that is being typed has the browser's own undo.
  if (!way || within(event, "[data-typing], [aria-invalid]")) return;
  event.preventDefault();
  undo(way);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (!state.painted || document.querySelector("dialog[open]")) return;
  if ((event.ctrlKey || event.metaKey) && !event.altKey) return onShortcut(event);
  // Some keyboards write ? with AltGr, which reads as Ctrl and Alt together.
  if (event.metaKey || event.ctrlKey !== event.altKey) return;
  const way = WAYS[event.key];
  if (way) turn(event, way);
  else if (event.key === "?" && !within(event, TAKES_TEXT)) byId("keys-open").click();
  else if (event.key === "Escape" && !within(event, "[data-typing], [aria-invalid]")) leave();
}

export function startKeys() {
  addEventListener("keydown", onKey, true);
  byId("keys-open").onclick = () => byId("keys-dialog", HTMLDialogElement).showModal();
}
