// The methods' values at typed x, and their download at the points that the visitor chooses.

import { all, byId, make, setShown, setText, tableRow } from "../dom.js";
import { post, RequestError } from "../http/client.js";
import { notice } from "../messages.js";
import { items } from "../scene/rules.js";
import { on, payload, state } from "../scene/scene.js";
import { downloadCsv } from "./share.js";

const TYPING_PAUSE_MS = 250;
const FIRST_COUNT = "1000";

const dialog = () => byId("values-dialog", HTMLDialogElement);
const typed = () => byId("values-input", HTMLTextAreaElement).value;
const points = () => byId("values-points", HTMLSelectElement);
const count = () => byId("values-count", HTMLInputElement);

let asked = 0;

/** @param {string[]} notes */
const showNotes = (notes) =>
  byId("values-notes").replaceChildren(...notes.map((note) => make("li", {}, note)));

/** @param {ValueTable} table */
function show({ names, rows, notes }, error = "") {
  /** @param {string[]} cells */
  function row(cells) {
    const line = tableRow("td", cells);
    line.cells[cells.length - 1].colSpan = names.length - cells.length + 1;
    return line;
  }
  byId("values-table").replaceChildren(
    make("thead", {}, tableRow("th", names)),
    make("tbody", {}, ...rows.map(row)),
  );
  for (const id of ["values-scroll", "values-save"]) setShown(byId(id), rows.length);
  byId("values-scroll").removeAttribute("aria-busy");
  setText(byId("values-error"), error);
  showNotes(notes);
}

async function evaluate() {
  const mine = ++asked;
  const wanted = () => mine === asked && dialog().open;
  const nothing = { names: [], rows: [], notes: [] };
  if (!typed().trim()) return show(nothing);
  try {
    const table = await post("values", { ...payload(), typed: typed() }, wanted);
    if (wanted()) show(table);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    if (wanted()) show(nothing, error.message);
  }
}

/** The rail says at which points its button downloads, unless they are the plot's. */
function showChoice() {
  const menu = points();
  const [start] = items(state.fields.domain);
  for (const log of all("[value=log]", menu, HTMLOptionElement)) {
    log.disabled = !(Number(start) > 0) || Boolean(payload().data?.dates);
    if (log.disabled && log.selected) menu.value = "even";
  }
  const spaced = ["even", "log"].includes(menu.value);
  setShown(byId("values-count-label"), spaced);
  const where = `${spaced ? `${count().value} ` : ""}${menu.selectedOptions[0].text}`;
  setText(byId("download-points"), `It downloads at ${where}.`);
  setShown(byId("download-points"), menu.value !== "plot");
}

/** @param {string} at A value of the menu of points. */
async function save(at) {
  const choice = { points: at, count: count().value, typed: typed() };
  try {
    /** @type {Download} */
    const { text, notes } = await post("download", { ...payload(), ...choice });
    downloadCsv("graspa-interpolants.csv", text);
    setText(byId("values-error"), "");
    if (!notes.length) return;
    if (dialog().open) showNotes(notes);
    else notice(notes.join(" "), true);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const message = `Nothing was downloaded. ${error.message}`;
    if (dialog().open) setText(byId("values-error"), message);
    else notice(message);
  }
}

export function startValues() {
  count().value = FIRST_COUNT;
  for (const opener of all("[data-values]")) {
    opener.onclick = () => {
      dialog().showModal();
      byId("values-input").focus();
      show({ names: [], rows: [], notes: [] });
      evaluate();
    };
  }
  let timer = 0;
  byId("values-input").oninput = () => {
    asked++;
    byId("values-scroll").setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(evaluate, TYPING_PAUSE_MS);
  };
  points().onchange = showChoice;
  count().oninput = showChoice;
  byId("values-save").onclick = () => save("typed");
  byId("values-download").onclick = () => save(points().value);
  byId("download-interpolant").onclick = () => save(points().value);
  on("rest", showChoice);
}
