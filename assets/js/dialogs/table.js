// The dialog that takes a file or pasted rows to a table in the scene.
//
// The server keeps nothing, so the file stays here and is sent again for each new set of choices.

import { all, byId, make, options, setAttribute, setShown, setText, tableRow } from "../dom.js";
import { RequestError } from "../http/client.js";
import { megabytes, pack, UploadInterrupted, upload } from "../http/upload.js";
import { rules } from "../scene/rules.js";
import { open, refresh, state } from "../scene/scene.js";

const TYPING_PAUSE_MS = 400;
const PASTED = "Pasted rows";
const AXES = /** @type {const} */ (["x", "y"]);
const MENUS = [...AXES, "sheet", "decimal", "encoding"];
/** What each switch sends while it is on. */
const SWITCHES = { repeats: "mean", transpose: "1" };

/** @param {string} name */
const part = (name) => byId(`table-${name}`);
/** @param {string} name */
const input = (name) => byId(`table-${name}`, HTMLInputElement);
/** @param {string} name */
const menu = (name) => byId(`table-${name}`, HTMLSelectElement);
/** @param {string} name */
const isOn = (name) => part(name).getAttribute("aria-checked") === "true";
/** @param {number} number @param {string} noun */
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/**
 * `known` has the answers so far, by the choices that they were given for.
 * @typedef {object} Source
 * @property {string} name
 * @property {Promise<import("../http/upload.js").UploadBody>} uploadBody
 * @property {Map<string, TablePreview>} known
 */
/** @type {Source | null} */
let source = null;
/** @type {Partial<TablePreview>} */
let preview = {};
let sending = new AbortController();
/** The menus that the visitor has set. The server chooses for the others. @type {Set<string>} */
const chosen = new Set();
/** The visitor's own ticks for logarithms, by axis. @type {Map<string, boolean>} */
const logs = new Map();

const needsThinning = () => (preview.count ?? 0) > preview.data?.x.length;

function choices() {
  const query = new URLSearchParams();
  for (const name of MENUS) if (chosen.has(name)) query.set(name, menu(name).value);
  for (const [name, value] of Object.entries(SWITCHES)) if (isOn(name)) query.set(name, value);
  query.set("missing", input("missing").value.trim());
  query.sort();
  return new URLSearchParams([...query].filter(([, value]) => value)).toString();
}

function summary() {
  const { count: samples = 0, jumps = 0, breaks = 0 } = preview;
  const marked = `, with ${count(jumps, "jump")} and ${count(breaks, "kink")} marked by a repeated x`;
  const limit = " That is more than the page draws. Thin them here, or use graspa fit for all.";
  const found = `${count(samples, "sample")}${jumps + breaks ? marked : ""}.`;
  return `${source?.name}: ${found}${needsThinning() ? limit : ""}`;
}

/** A table that cannot be read at all leaves the menus as they were. */
function showMenus() {
  const { names, sheets = [], sheet } = preview;
  if (!names) return;
  menu("x").replaceChildren(...options(names), new Option("row number", "row"));
  menu("y").replaceChildren(...options(names));
  for (const axis of AXES) menu(axis).value = preview[axis] ?? "";
  menu("sheet").replaceChildren(...sheets.map((name) => new Option(name)));
  menu("sheet").value = sheet ?? "";
}

function showSkipped() {
  const { skipped = [], skipped_count: total = 0 } = preview;
  const [heading, list] = part("skipped").children;
  const unlisted = total > skipped.length ? `; the first ${skipped.length} are listed` : "";
  setText(heading, `${count(total, "line")} skipped${unlisted}`);
  list.replaceChildren(...skipped.map((line) => make("li", {}, line)));
  setShown(part("skipped"), skipped.length);
}

function showUse() {
  const ready = preview.data && part("sending").hidden;
  part("use").toggleAttribute("disabled", !ready || (needsThinning() && !input("thin").checked));
}

/** @param {Partial<TablePreview>} answer */
function show(answer, interrupted = false) {
  preview = answer;
  const { names = [], rows = [], notes = [], data, error = "" } = preview;
  setShown(part("sending"), false);
  setShown(part("again"), interrupted);
  setText(part("error"), error);
  setText(part("summary"), data ? summary() : "");
  part("notes").replaceChildren(...notes.map((note) => make("li", {}, note)));
  setShown(part("options"), source);
  showMenus();
  setShown(part("sheet-label"), menu("sheet").length > 1);
  for (const [k, axis] of AXES.entries()) {
    const log = input(`log${axis}`);
    setShown(part(`log${axis}-label`), data);
    log.disabled = !preview.positive?.[k];
    const refusal = `${axis} is not a positive number in every row. Monotone keeps the shape anyway.`;
    setAttribute(part(`log${axis}-label`), "title", log.disabled ? refusal : null);
    log.checked = !log.disabled && (logs.get(axis) ?? Boolean(preview.wide?.[k]));
  }
  setShown(part("scroll"), names.length);
  part("preview").replaceChildren(
    make("thead", {}, tableRow("th", names)),
    make("tbody", {}, ...rows.map((row) => tableRow("td", row))),
  );
  showSkipped();
  setShown(part("thin-label"), needsThinning());
  showUse();
}

/** @type {import("../http/upload.js").ProgressListener} */
function showProgress(text, share) {
  for (const name of ["error", "summary", "notes"]) setText(part(name), "");
  setShown(part("again"), false);
  setShown(part("sending"), true);
  setText(part("sent"), text);
  setAttribute(part("progress"), "value", share);
  showUse();
}

async function read() {
  if (!source) return;
  sending.abort();
  sending = new AbortController();
  const [{ signal }, { uploadBody, known }, asked] = [sending, source, choices()];
  showProgress("Reading…", null);
  try {
    const packed = await uploadBody;
    if (signal.aborted) return;
    const answer = known.get(asked) ?? (await upload(packed, asked, showProgress, signal));
    if (!answer || signal.aborted) return;
    known.set(asked, answer);
    // The server's own choice of columns is known by name too.
    const named = new URLSearchParams(asked);
    for (const axis of AXES) named.set(axis, answer[axis]);
    named.sort();
    known.set(named.toString(), answer);
    show(answer);
  } catch (error) {
    if (signal.aborted) return;
    if (error instanceof RequestError)
      show({ error: error.message }, error instanceof UploadInterrupted);
    else show({ error: "The browser could not open the file; choose it again." });
  }
}

function cancel() {
  if (part("sending").hidden) return;
  sending.abort();
  show({ error: "The upload was cancelled." }, true);
}

/** @param {string[]} names Menus whose entries are about to mean something else. */
function forget(...names) {
  for (const name of names) {
    chosen.delete(name);
    logs.delete(name);
    menu(name).replaceChildren();
  }
}

/** @param {string} name @param {Blob} content */
function take(name, content) {
  // Pasted rows that are being edited, or a file that was mended, keep their columns.
  if (name !== source?.name) {
    forget(...AXES, "sheet");
    input("thin").checked = false;
  }
  sending.abort();
  const limit = rules.largest_upload;
  if (content.size > limit) {
    source = null;
    const sizes = `${megabytes(content.size)}, and the limit is ${megabytes(limit)}`;
    return show({ error: `${name} has ${sizes}. graspa fit has no limit.` });
  }
  source = { name, uploadBody: pack(content), known: new Map() };
  read();
}

function use() {
  const { theme, present } = state.query;
  const method = rules.table_method;
  /** @type {Query} */
  const query = { v: "1", theme, present, function: "data", methods: method, method };
  for (const axis of AXES) if (input(`log${axis}`).checked) query[`log${axis}`] = "1";
  const name = needsThinning() ? `${source?.name} (thinned from ${preview.count})` : source?.name;
  open({ query, data: { ...preview.data, name } });
  byId("table-dialog", HTMLDialogElement).close();
}

/** The samples on show are outdated from the first key. @param {string} name @param {() => void} act */
function afterTyping(name, act) {
  let timer = 0;
  part(name).oninput = () => {
    clearTimeout(timer);
    part("use").toggleAttribute("disabled", true);
    timer = setTimeout(act, TYPING_PAUSE_MS);
  };
}

function bindChoices() {
  for (const name of MENUS) {
    part(name).onchange = () => {
      if (name === "sheet") forget(...AXES);
      chosen.add(name);
      logs.delete(name);
      // The other column stays the one on show, whatever the server would choose beside this one.
      if (name === "x" || name === "y") for (const axis of AXES) chosen.add(axis);
      read();
    };
  }
  for (const toggle of all("[role=switch]", part("options"))) {
    toggle.onclick = () => {
      setAttribute(toggle, "aria-checked", toggle.getAttribute("aria-checked") !== "true");
      if (toggle === part("transpose")) forget(...AXES);
      read();
    };
  }
  afterTyping("missing", read);
  for (const axis of AXES) {
    input(`log${axis}`).onchange = () => logs.set(axis, input(`log${axis}`).checked);
  }
  part("thin").onchange = showUse;
}

export function startTable() {
  const dialog = byId("table-dialog", HTMLDialogElement);
  show({});
  part("open").onclick = () => dialog.showModal();
  dialog.addEventListener("close", () => {
    cancel();
    // If the visitor gives up, the function's menu has to show the scene again.
    refresh();
  });
  // Otherwise choosing a file again, after mending it, would be no change.
  part("file").onclick = () => {
    input("file").value = "";
  };
  part("file").onchange = () => {
    const file = input("file").files?.[0];
    if (file) take(file.name, file);
  };
  afterTyping("paste", () => {
    const text = byId("table-paste", HTMLTextAreaElement).value;
    if (text.trim()) return take(PASTED, new Blob([text]));
    if (source?.name !== PASTED) return showUse();
    sending.abort();
    source = null;
    show({});
  });
  bindChoices();
  part("cancel").onclick = cancel;
  part("again").onclick = read;
  part("use").onclick = use;
}
