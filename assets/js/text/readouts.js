// Writes the text of a frame: the table of methods, the diagnosis and the chips of changed options.

import { all, byId, fill, make, setAttribute, setShown, setText, tableRow } from "../dom.js";
import { items } from "../scene/rules.js";
import { change, on, state } from "../scene/scene.js";

const TAP_MS = 200;
const BLANK = { text: "", value: "" };
const NO_FIGURES = { constant: BLANK, rmae: BLANK, error: BLANK, why: "" };

/** @param {string} id @param {Cell} cell */
export function setCell(id, { text, value }) {
  const element = byId(id);
  setText(element, text);
  setAttribute(element, "data-value", value || null);
}

/** @param {HTMLElement} toggle @param {Readouts} readouts */
function showMethod(toggle, { methods }) {
  const name = toggle.dataset.method ?? "";
  const { constant, rmae, error, why } = methods[name] ?? NO_FIGURES;
  const row = /** @type {HTMLElement} */ (toggle.closest("tr"));
  const drawn = items(state.fields.methods).includes(name);
  setAttribute(toggle, "aria-checked", drawn);
  row.classList.toggle("undrawn", !drawn);
  setAttribute(row, "title", why || null);
  setCell(`lambda-${name}`, constant);
  setCell(`rmae-${name}`, rmae);
  setCell(`error-${name}`, error);
}

/** So that no line ends inside "Λ = 2.96". @param {string} text */
const withWholeEquations = (text) =>
  text.split(/(\S+ = \S+)/).map((part, k) => (k % 2 ? make("span", {}, part) : part));

/** @param {Advice} diagnosis @param {boolean} aloud */
function showDiagnosis({ text, trouble, cure, changes }, aloud) {
  fill(byId("diagnosis-text"), text, () => withWholeEquations(text));
  byId("diagnosis").toggleAttribute("data-trouble", trouble);
  const button = byId("cure");
  setText(button, cure);
  setShown(button, cure);
  button.onclick = () => change(changes);
  if (aloud) setText(byId("spoken"), text);
}

let heldTimer = 0;

/**
 * While something is held the text waits a moment, so that a tap on an arrow key goes straight
 * from one diagnosis to the next.
 * @param {Frame} frame
 */
function followDiagnosis({ readouts, resting }) {
  if (resting) {
    clearTimeout(heldTimer);
    heldTimer = 0;
    showDiagnosis(readouts.diagnosis, true);
    return;
  }
  heldTimer ||= setTimeout(() => showDiagnosis(readouts.diagnosis, false), TAP_MS);
}

/** @param {Chip} chip */
function chipButton({ field, text }) {
  const button = make("button", { type: "button", className: "chip", title: "Clear" }, text);
  button.setAttribute("aria-label", `Clear: ${text}`);
  button.dataset.clear = field;
  button.onclick = () => change({ [field]: null });
  return button;
}

export function startReadouts() {
  const toggles = all("[data-method]");
  on("frame", followDiagnosis);
  on("frame", ({ readouts, resting }) => {
    const { words, pieces, chips } = readouts;
    for (const toggle of toggles) showMethod(toggle, readouts);
    for (const [id, text] of Object.entries(words)) setText(byId(id), text);
    fill(byId("chips"), chips, () => chips.map(chipButton));
    if (resting || byId("node-options", HTMLDetailsElement).open) {
      fill(byId("pieces"), pieces, () =>
        pieces.map((row, k) => tableRow("td", [`${k + 1}`, ...row])),
      );
    }
  });
  for (const toggle of toggles) {
    const name = toggle.dataset.method ?? "";
    toggle.onclick = () => {
      const drawn = items(state.query.methods ?? state.fields.methods);
      const others = drawn.filter((other) => other !== name);
      const methods = drawn.includes(name) ? others : [...others, name];
      // The focus leaves a method that is switched off, so that no other plot goes on showing it.
      const focus = state.query.method ?? state.fields.method;
      const moved = methods.length && !methods.includes(focus) && { method: methods.at(-1) };
      change({ methods: methods.join(","), ...moved });
    };
  }
  const peers = byId("peers-toggle");
  peers.onclick = () => change({ more: state.query.more ? null : "1" });
  on("rest", () => {
    const unfolded = byId("legend").classList.toggle("unfolded", state.fields.more === "1");
    setAttribute(peers, "aria-expanded", unfolded);
  });
}
