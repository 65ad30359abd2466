// Buttons, switches, text boxes and tabs. graspa/dashboard/layout describes their attributes.

import { all, byId, fill, options, setAttribute, setShown, within } from "../dom.js";
import { clearFieldError, notice } from "../messages.js";
import { items } from "../scene/rules.js";
import { change, edit, on, refresh, state } from "../scene/scene.js";

const TYPING_PAUSE_MS = 700;

/** The visitor's formula is still there when they come back to it from an example. @type {Changes | null} */
let ownFormula = null;

function mountInputs() {
  for (const place of all("[data-input]")) {
    const { input: type = "text", id = "", label = "", hint = "" } = place.dataset;
    const input = document.createElement("input");
    Object.assign(input, { type, id, placeholder: hint, spellcheck: false, autocomplete: "off" });
    input.setAttribute("aria-label", label);
    if (place.dataset.for) input.dataset.field = place.dataset.for;
    place.append(input);
  }
}

/** @param {string} condition Written name=a|b, or name!=a|b. */
function holds(condition = "") {
  const [, name, not, values] = condition.match(/^(\w+)(!?)=(.*)$/) ?? [];
  return values.split("|").includes(state.fields[name]) !== Boolean(not);
}

/** @param {string} field */
const isOn = (field) =>
  field === "pinned" ? state.fields.pinned !== "" : state.fields[field] === "1";

/** A frame must not overwrite text that is being typed, or was rejected. @param {HTMLElement} input */
const isBeingEdited = (input) => input.dataset.typing || input.hasAttribute("aria-invalid");

/** Updates the controls that no drag can change. */
function showChoices() {
  const { fields } = state;
  if (fields.function === "formula") {
    const { formula, domain, jumps, pinned } = fields;
    ownFormula = { function: "formula", formula, domain, jumps, pinned };
  }
  const page = byId("page");
  document.documentElement.toggleAttribute("data-present", fields.present === "1");
  setAttribute(page, "data-view", fields.view);
  setAttribute(page, "data-image", fields.image);
  setAttribute(page, "data-source", fields.function);
  setAttribute(byId("present-toggle"), "aria-pressed", fields.present === "1");
  for (const element of all("[data-when]")) setShown(element, holds(element.dataset.when));
  page.classList.toggle("railless", byId("rail").hasAttribute("hidden"));
  for (const tab of all("[role=tab]")) {
    setAttribute(tab, "aria-selected", holds(tab.dataset.set));
    setAttribute(tab, "tabindex", holds(tab.dataset.set) ? 0 : -1);
  }
  for (const choice of all(".choices [data-set]")) {
    setAttribute(choice, "aria-pressed", holds(choice.dataset.set));
  }
  for (const toggle of all("[role=switch][data-field]")) {
    setAttribute(toggle, "aria-checked", isOn(toggle.dataset.field ?? ""));
  }
  const jumps = items(fields.jumps).map((_, k) => `jump ${k + 1}`);
  for (const menu of all("select[data-field=handle]")) {
    fill(menu, jumps, () => options(jumps, 1));
    setShown(menu, jumps.length > 1);
  }
  const hint = fields.function === "data" ? "none added" : "none";
  setAttribute(byId("jumps-input"), "placeholder", hint);
}

/** @param {MouseEvent} event */
function onClick(event) {
  const button = within(event, "button");
  if (!button || !state.painted) return;
  const { set, action, value, field, close } = button.dataset;
  if (set) change(Object.fromEntries([set.split("=")]));
  else if (action) edit(action, value);
  else if (field === "pinned") edit("pin");
  else if (field) edit(field, isOn(field) ? "0" : "1");
  else if (close) byId(close, HTMLDialogElement).close();
}

/** @param {HTMLInputElement} input */
function bindText(input) {
  const field = input.dataset.field ?? "";
  let timer = 0;
  async function commit() {
    clearTimeout(timer);
    if (!input.dataset.typing) return;
    const text = input.value;
    await edit(field, text);
    if (input.value === text) delete input.dataset.typing;
  }
  input.addEventListener("input", () => {
    input.dataset.typing = "yes";
    clearTimeout(timer);
    // A formula is drawn as it is written, without moving the caret to a half-typed mistake.
    if (field === "formula")
      timer = setTimeout(() => edit(field, input.value, false), TYPING_PAUSE_MS);
  });
  input.addEventListener("blur", commit);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      input.dataset.typing = "yes";
      commit();
    } else if (event.key === "Escape") {
      delete input.dataset.typing;
      clearFieldError(field);
      refresh();
    }
  });
}

/** @param {HTMLSelectElement} menu */
function bindMenu(menu) {
  menu.addEventListener("change", () => {
    if (menu.value === "data") return byId("table-open").click();
    if (menu.value !== "formula" || !ownFormula) return edit(menu.dataset.field ?? "", menu.value);
    // The methods that suited a table are no choice for a formula.
    change({
      ...ownFormula,
      ...(state.fields.function === "data" && { methods: null, method: null }),
    });
  });
}

/** @param {KeyboardEvent} event */
function moveBetweenTabs(event) {
  const tabs = all("[role=tab]");
  const here = tabs.indexOf(/** @type {HTMLElement} */ (event.target));
  const next = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  tabs.at(next % tabs.length)?.focus();
  tabs.at(next % tabs.length)?.click();
}

export function startControls() {
  mountInputs();
  const inputs = all(":is(input, textarea, select)[data-field]", document, HTMLInputElement);
  on("rest", showChoices);
  on("frame", ({ readouts: { boxes } }) => {
    for (const input of inputs) {
      const field = input.dataset.field ?? "";
      const text = boxes[field] ?? state.fields[field];
      if (input.value !== text && !isBeingEdited(input)) input.value = text;
    }
    setAttribute(byId("jumps-input"), "title", boxes.jumps);
  });
  document.addEventListener("click", onClick);
  all(":is(input, textarea)[data-field]", document, HTMLInputElement).forEach(bindText);
  all("select[data-field]", document, HTMLSelectElement).forEach(bindMenu);
  byId("tabs").addEventListener("keydown", moveBetweenTabs);
  byId("notice-close").onclick = () => notice("");
  byId("present-toggle").onclick = () => change({ present: state.query.present ? null : "1" });
}
