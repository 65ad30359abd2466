// What leaves the page: images, numbers, a link, a script and a scene file.

import { all, byId, download, downloadText, setShown, setText } from "./dom.js";
import { request } from "./frames.js";
import { notice } from "./messages.js";
import { link, open, payload, state } from "./scene.js";
import { post } from "./server.js";

const FORMAT = "graspa-scene";
const VERSION = 1;
const LARGEST_FILE = 2 ** 19;

async function exportPlot(plot, format, body = request()) {
  const { paper, scene } = state.frame;
  const name = `graspa-${paper ? plot.replace("paper", `figure-${scene.figure}`) : plot}.${format}`;
  try {
    const answer = await post(`export/${format === "csv" ? "csv" : "figure"}`, { ...body, plot });
    // The mark at the start tells spreadsheets that the text is UTF-8.
    const mark = /[^\0-\x7f]/.test(answer.text ?? "") ? "\ufeff" : "";
    if (format === "csv") return downloadText(name, mark + answer.text, "text/csv");
    const size = { format, width: 1000, height: 600, scale: format === "png" ? 2 : 1 };
    download(name, await Plotly.toImage({ data: answer.data, layout: answer.layout }, size));
  } catch (error) {
    notice(`Nothing was exported. ${error.message}`);
  }
}

/** The text is shown too: over plain http, as in a classroom, a page gets no clipboard. */
async function copy(text, what) {
  const area = byId("share-text");
  Object.assign(area, { value: text, rows: Math.min(14, text.split("\n").length + 1) });
  setShown(area, true);
  area.select();
  area.scrollTop = 0;
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  const done = copied || document.execCommand("copy");
  setText(byId("share-status"), done ? `Copied the ${what}.` : `Copy the ${what} from below.`);
}

function saveScene() {
  const { query, data } = payload();
  const file = JSON.stringify({ format: FORMAT, version: VERSION, query, data }, null, 1);
  downloadText("graspa-scene.json", file, "application/json");
}

async function readScene(file) {
  if (file.size > LARGEST_FILE) throw new Error("it is larger than any scene file");
  const saved = await file.text().then(JSON.parse).catch(() => null);
  if (saved?.format !== FORMAT || !saved.query || typeof saved.query !== "object") {
    throw new Error("it is not a scene saved from this page");
  }
  if (saved.version !== VERSION) {
    throw new Error(`its format is version ${saved.version}, and this page reads version ${VERSION}`);
  }
  return saved;
}

export function startShare() {
  for (const button of all("[data-export]")) {
    button.onclick = () => {
      button.closest("details").open = false;
      exportPlot(button.closest("[data-plot]").dataset.plot, button.dataset.export);
    };
  }
  byId("download-interpolant").onclick = () => {
    const { zoom, row, ...query } = state.query;
    exportPlot("interpolants", "csv", { ...request(), query: { ...query, view: "interpolate" } });
  };
  const fail = (error) => setText(byId("share-status"), error.message);
  byId("share-open").onclick = () => {
    setText(byId("share-status"), "");
    setShown(byId("share-text"), false);
    byId("share-dialog").showModal();
  };
  byId("copy-link").onclick = () => copy(link(), "link");
  byId("copy-python").onclick = () => post("python", payload()).then(({ text }) => copy(text, "script"), fail);
  byId("save-scene").onclick = saveScene;
  byId("open-scene").onchange = async ({ target }) => {
    const [file] = target.files;
    try {
      const { query, data } = await readScene(file);
      open(query, data);
      byId("share-dialog").close();
    } catch (error) {
      fail(new Error(`${file.name} was not opened: ${error.message}.`));
    }
    target.value = "";
  };
}
