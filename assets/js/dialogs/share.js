// What leaves the page: images, numbers, a link, a script and a scene file.

import { all, byId, download, downloadText, setShown, setText, within } from "../dom.js";
import { post } from "../http/client.js";
import { notice } from "../messages.js";
import { CONFIG } from "../plots/plots.js";
import { rules } from "../scene/rules.js";
import { link, open, payload, state } from "../scene/scene.js";
import { prefersDark } from "../scene/theme.js";

const FORMAT = "graspa-scene";
const VERSION = 1;

/** @param {unknown} error */
const reasonOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {string} name @param {string} text */
export function downloadCsv(name, text) {
  // The mark at the start tells spreadsheets that the text is UTF-8.
  downloadText(name, /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text, "text/csv");
}

/** @param {string} plot @param {string} format */
async function exportPlot(plot, format, scene = payload()) {
  const name = `graspa-${plot.replace("paper", `figure-${state.fields.figure}`)}.${format}`;
  try {
    const body = { ...scene, plot, dark: prefersDark() };
    if (format === "csv") return downloadCsv(name, (await post("export/csv", body)).text);
    const { figure } = await post("export/figure", body);
    const size = { format, width: 1000, height: 600, scale: format === "png" ? 2 : 1 };
    download(name, await Plotly.toImage({ ...figure, config: CONFIG }, size));
  } catch (error) {
    notice(`Nothing was exported. ${reasonOf(error)}`);
  }
}

/**
 * WebKit lets a page copy only during the click, so the clipboard is given a promise of the text
 * at once. The text is shown too: over plain http, as in a classroom, a page gets no clipboard.
 * @param {Promise<string>} coming @param {string} what
 */
async function copy(coming, what) {
  const status = byId("share-status");
  /** @type {Promise<void> | undefined} */
  let writing;
  if (navigator.clipboard?.write && "ClipboardItem" in window) {
    const blob = coming.then((text) => new Blob([text], { type: "text/plain" }));
    blob.catch(() => {});
    writing = navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  }
  const written = writing?.then(
    () => true,
    () => false,
  );
  try {
    const text = await coming;
    const area = byId("share-text", HTMLTextAreaElement);
    const copied = await written;
    Object.assign(area, { value: text, rows: Math.min(14, text.split("\n").length + 1) });
    setShown(area, true);
    area.select();
    area.scrollTop = 0;
    const done = copied || document.execCommand("copy");
    setText(status, done ? `Copied the ${what}.` : `Copy the ${what} from below.`);
  } catch (error) {
    setText(status, reasonOf(error));
  }
}

function saveScene() {
  const file = JSON.stringify({ format: FORMAT, version: VERSION, ...payload() }, null, 1);
  downloadText("graspa-scene.json", file, "application/json");
}

/** @param {File} file @returns {Promise<Scene>} */
async function readScene(file) {
  if (file.size > rules.largest_request) throw new Error("it is larger than any scene file");
  const saved = await file
    .text()
    .then(JSON.parse)
    .catch(() => null);
  if (saved?.format !== FORMAT || !saved.query || typeof saved.query !== "object") {
    throw new Error("it is not a scene saved from this page");
  }
  if (saved.version !== VERSION) {
    throw new Error(
      `its format is version ${saved.version}, and this page reads version ${VERSION}`,
    );
  }
  return { query: saved.query, data: saved.data };
}

export function startShare() {
  const dialog = byId("share-dialog", HTMLDialogElement);
  for (const button of all("[data-export]")) {
    button.onclick = (event) => {
      within(event, "details")?.removeAttribute("open");
      exportPlot(within(event, "[data-plot]")?.dataset.plot ?? "", button.dataset.export ?? "");
    };
  }
  byId("share-open").onclick = () => {
    setText(byId("share-status"), "");
    setShown(byId("share-text"), false);
    dialog.showModal();
  };
  byId("copy-link").onclick = () => copy(Promise.resolve(link()), "link");
  byId("copy-python").onclick = () =>
    copy(
      post("python", payload()).then(({ text }) => text),
      "script",
    );
  byId("save-scene").onclick = saveScene;
  const chooser = byId("open-scene", HTMLInputElement);
  chooser.onchange = async () => {
    const file = chooser.files?.[0];
    if (!file) return;
    try {
      open(await readScene(file));
      dialog.close();
    } catch (error) {
      setText(byId("share-status"), `${file.name} was not opened: ${reasonOf(error)}.`);
    }
    chooser.value = "";
  };
}
