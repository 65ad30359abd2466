// Buttons, switches, text boxes and tabs. graspa/dashboard/layout describes their attributes.

import { all, byId, fill, make, options, setAttribute, setShown } from "./dom.js";
import { clearComplaint, notice } from "./messages.js";
import { change, edit, on, refresh, state } from "./scene.js";

const systemDark = matchMedia("(prefers-color-scheme: dark)");
const TYPING_PAUSE_MS = 700;

// The visitor's formula is still there when they come back to it from an example.
let ownFormula = null;

export function prefersDark() {
  const theme = state.query.theme ?? "auto";
  return theme === "auto" ? systemDark.matches : theme === "dark";
}

function mountInputs() {
  for (const place of all("[data-input]")) {
    const { input: type, id, label, hint } = place.dataset;
    const input = make("input", { type, id, placeholder: hint, ariaLabel: label });
    Object.assign(input, { spellcheck: false, autocomplete: "off" });
    if (place.dataset.for) input.dataset.field = place.dataset.for;
    place.append(input);
  }
}

function holds(condition, scene) {
  const [, name, not, values] = condition.match(/^(\w+)(!?)=(.*)$/);
  return values.split("|").includes(scene[name]) !== Boolean(not);
}

const isOn = (field, scene) => (field === "pinned" ? scene.pinned !== "" : scene[field] === "1");

/** Text that the visitor is writing, or that was refused, is theirs: a frame leaves it alone. */
const isTheirs = (input) => input.dataset.typing || input.hasAttribute("aria-invalid");

function show({ scene, boxes }, { conditional, setters, fields }) {
  if (scene.function === "formula") {
    const { formula, domain, jumps, pinned } = scene;
    ownFormula = { function: "formula", formula, domain, jumps, pinned, moved: null, zoom: null };
  }
  const root = document.documentElement;
  setAttribute(root, "data-theme", scene.theme);
  setAttribute(root, "data-present", scene.present === "1" ? "" : null);
  setAttribute(byId("page"), "data-view", scene.view);
  setAttribute(byId("page"), "data-source", scene.function);
  setAttribute(byId("theme-toggle"), "aria-pressed", prefersDark());
  setAttribute(byId("present-toggle"), "aria-pressed", scene.present === "1");
  for (const element of conditional) setShown(element, holds(element.dataset.when, scene));
  for (const element of setters) {
    const chosen = holds(element.dataset.set, scene);
    if (element.role === "tab") {
      setAttribute(element, "aria-selected", chosen);
      setAttribute(element, "tabindex", chosen ? 0 : -1);
    } else setAttribute(element, "aria-pressed", chosen);
  }
  const jumps = scene.jumps ? scene.jumps.split(",").length : 0;
  fill(byId("handle-select"), jumps, () =>
    options(Array.from({ length: jumps }, (_, k) => `jump ${k + 1}`), 1),
  );
  setShown(byId("handle-select"), jumps > 1);
  setAttribute(byId("jumps-input"), "placeholder", scene.function === "data" ? "none added" : "none");
  setAttribute(byId("jumps-input"), "title", boxes.jumps);
  byId("remove-jump").disabled = jumps === 0;
  for (const element of fields) {
    const { field } = element.dataset;
    const text = boxes[field] ?? scene[field];
    if (element.role === "switch") setAttribute(element, "aria-checked", isOn(field, scene));
    else if (element.value !== text && !isTheirs(element)) element.value = text;
  }
}

function onClick({ target }) {
  const button = target.closest("button");
  if (!button || !state.frame) return;
  const { set, action, value, field, close } = button.dataset;
  if (set) change(Object.fromEntries([set.split("=")]));
  else if (action) edit(action, value);
  else if (field === "pinned") edit("pin");
  else if (field) edit(field, isOn(field, state.frame.scene) ? "0" : "1");
  else if (close) byId(close).close();
}

function bindText(input) {
  const { field } = input.dataset;
  let timer;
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
    if (field === "formula") timer = setTimeout(() => edit(field, input.value, false), TYPING_PAUSE_MS);
  });
  input.addEventListener("blur", commit);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      input.dataset.typing = "yes";
      commit();
    } else if (event.key === "Escape") {
      delete input.dataset.typing;
      clearComplaint(field);
      refresh();
    }
  });
}

function moveBetweenTabs(event) {
  const tabs = all("[role=tab]");
  const here = tabs.indexOf(event.target);
  const next = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  tabs.at(next % tabs.length).focus();
  tabs.at(next % tabs.length).click();
}

export function startControls() {
  mountInputs();
  const elements = {
    conditional: all("[data-when]"),
    setters: all("[role=tab], .choices [data-set]"),
    fields: all("[data-field]"),
  };
  on("frame", (frame) => show(frame, elements));
  document.addEventListener("click", onClick);
  all("input[data-field], textarea[data-field]").forEach(bindText);
  for (const select of all("select[data-field]")) {
    select.addEventListener("change", () => {
      if (select.value === "data") byId("table-open").click();
      else if (select.value === "formula" && ownFormula) change(ownFormula);
      else edit(select.dataset.field, select.value);
    });
  }
  byId("tabs").addEventListener("keydown", moveBetweenTabs);
  byId("notice-close").onclick = () => notice("");
  byId("theme-toggle").onclick = () => change({ theme: prefersDark() ? "light" : "dark" });
  byId("present-toggle").onclick = () => change({ present: state.query.present ? null : "1" });
  systemDark.addEventListener("change", refresh);
}
