// The table of methods, the diagnosis, the comparison and the captions.

import { all, byId, fill, setAttribute, setShown, setText, tableRow } from "./dom.js";
import { change, isHeld, on, state } from "./scene.js";

const shownMethods = () => (state.query.methods ?? state.frame.scene.methods).split(",").filter(Boolean);

function setFigure(id, { text, value }) {
  setText(byId(id), text);
  setAttribute(byId(id), "data-value", value || null);
}

function showFrame(frame) {
  const shown = frame.scene.methods.split(",");
  for (const [name, figures] of Object.entries(frame.methods)) {
    const toggle = byId(`show-${name}`);
    setAttribute(toggle, "aria-checked", shown.includes(name));
    setAttribute(toggle.closest("tr"), "title", figures.why || null);
    for (const cell of ["lambda", "rmae", "error"]) setFigure(`${cell}-${name}`, figures[cell]);
  }
  setText(byId("counts"), frame.pieces.map(([count]) => count).join(" · "));
  if (!isHeld() || byId("node-options").open) {
    fill(byId("pieces"), frame.pieces, (rows) => rows.map((row, k) => tableRow("td", [k + 1, ...row])));
  }
  setShown(byId("kappa-idle"), frame.kappa_idle);
  const { text, trouble, cure } = frame.diagnosis;
  setText(byId("diagnosis-text"), text);
  setAttribute(byId("diagnosis"), "data-trouble", trouble ? "" : null);
  setText(byId("cure"), cure);
  setShown(byId("cure"), Boolean(cure));
  if (!isHeld()) setText(byId("spoken"), text);
  if (frame.paper) {
    setText(byId("paper-title"), frame.paper.title);
    setText(byId("paper-caption"), frame.paper.caption);
  }
  if (frame.scene.function === "data") {
    setText(byId("data-name"), `${state.data.name}, ${state.data.x.length} samples`);
  }
}

function showComparison({ comparison }) {
  if (!comparison) return;
  const waiting = { text: "", value: "" };
  setText(byId("compare-kind"), comparison.kind);
  setText(byId("recommendation"), comparison.reason);
  for (const name of Object.keys(state.frame.methods)) {
    const row = comparison.rows[name] ?? { lambda: waiting, error: waiting, note: "…" };
    setFigure(`compare-lambda-${name}`, row.lambda);
    setFigure(`compare-error-${name}`, row.error);
    setText(byId(`compare-note-${name}`), row.note);
    byId(`compare-${name}`).classList.toggle("best", name === comparison.best);
  }
  const method = comparison.best;
  setText(byId("show-best"), "Show it");
  setShown(byId("show-best"), Boolean(method));
  byId("show-best").onclick = () => change({ view: "interpolate", methods: method, method });
}

export function startReadouts() {
  on("frame", showFrame);
  on("pictures", showComparison);
  byId("cure").onclick = () => change(state.frame.diagnosis.changes);
  for (const toggle of all("[data-method]")) {
    const name = toggle.dataset.method;
    toggle.onclick = () => {
      const others = shownMethods().filter((other) => other !== name);
      change({ methods: (shownMethods().includes(name) ? others : [...others, name]).join(",") });
    };
  }
  const peers = byId("peers-toggle");
  peers.onclick = () => setAttribute(peers, "aria-expanded", peers.ariaExpanded !== "true");
}
