// Shows each plot's picture: a figure with plotly.js, and a sketch on the canvas above it.

import { all, make, nextAnimationFrame, one, setShown, setText } from "../dom.js";
import { on, state } from "../scene/scene.js";
import { drawSketch } from "./canvas.js";
import { showLegend } from "./legends.js";

// No mode bar, and so no button that sends a plot to another host.
export const CONFIG = {
  displayModeBar: false,
  doubleClick: false,
  showTips: false,
  typesetMath: false,
};
const TRANSITION_MS = 700;
// The room that a date needs on an axis, in ems.
const DATE_WIDTH = 5.5;
const touch = matchMedia("(pointer: coarse)");
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * @typedef {object} Plot
 * @property {HTMLElement} panel
 * @property {PlotElement} element
 * @property {HTMLCanvasElement} canvas
 * @property {HTMLElement} cursor
 * @property {{width: number, height: number} | null} size
 * @property {Picture | null} picture The one on show.
 * @property {PlotlyFigure | null} figure The last one, whose axes lie under any sketch.
 * @property {SweepOrder["cursor"]} place Of the cursor.
 */

/** @type {Map<string, Plot>} */
const plots = new Map();
/** @type {Array<(element: PlotElement, first: boolean) => void>} */
const listeners = [];
let drawing = 0;
let stage = "";

/** @param {string} id */
const plotOf = (id) => /** @type {Plot} */ (plots.get(id));
/** @param {string} id */
export const panelOf = (id) => plotOf(id).panel;
/** @param {string} id */
export const elementOf = (id) => plotOf(id).element;
/** The figure, unless a sketch or nothing is on show. @param {string} id */
export const figureOf = (id) => plotOf(id).picture?.figure;

export const isDrawing = () => drawing > 0;

/** Calls back whenever plotly has drawn a plot. @param {(typeof listeners)[0]} listener */
export function whenDrawn(listener) {
  listeners.push(listener);
}

/** @param {Plot} plot */
function sizeOf(plot) {
  plot.size ??= { width: plot.element.clientWidth, height: plot.element.clientHeight };
  return plot.size;
}

/**
 * In Present the page's type grows with the screen, and that of the axes with it.
 * @param {any} layout @param {Element} element
 */
function matchPageType({ font, margin }, element) {
  const size = Math.round(Number.parseFloat(getComputedStyle(element).fontSize));
  for (const side of "lrtb") margin[side] = Math.round((margin[side] * size) / font.size);
  font.size = size;
}

/** Only the browser knows how many dates fit side by side. @param {any} layout */
function spaceDates({ xaxis, width, margin, font }) {
  const fitting = Math.floor((width - margin.l - margin.r) / (DATE_WIDTH * font.size));
  xaxis.nticks = Math.max(2, Math.min(xaxis.nticks, fitting));
}

/** @param {Plot} plot @param {object[]} [traces] In place of the figure's own. */
async function render(plot, traces) {
  const { element, figure } = plot;
  if (!figure || !sizeOf(plot).width) return;
  // On a touch screen a swipe has to scroll the page.
  const dragmode = touch.matches || figure.layout.xaxis.fixedrange ? false : "zoom";
  const layout = { ...structuredClone(figure.layout), ...plot.size, dragmode };
  if (state.fields.present === "1") matchPageType(layout, element);
  if (figure.layout.xaxis.type === "date") spaceDates(layout);
  const first = !element.data;
  drawing++;
  try {
    await Plotly.react(element, traces ?? figure.data, layout, CONFIG);
    placeCursor(plot);
    if (element.classList.contains("sketched")) {
      // A heatmap is an image that loads a moment later. Until then the sketch stands in.
      await nextAnimationFrame();
      await nextAnimationFrame();
      if (!plot.picture?.sketch) element.classList.remove("sketched", "own-x");
    }
  } finally {
    drawing--;
    for (const listener of listeners) listener(element, first);
  }
}

/** @param {Plot} plot */
function renderSketch(plot) {
  const { element, picture } = plot;
  if (!picture?.sketch) return;
  const size = sizeOf(plot);
  // A plot that was empty when the drag began has no axes yet.
  const { xaxis, yaxis, font, paper_bgcolor } = element._fullLayout ?? {
    xaxis: { _offset: 54, _length: size.width - 70 },
    yaxis: { _offset: 6, _length: size.height - 44 },
    font: { family: "Inter", size: 12, color: "gray" },
    paper_bgcolor: "transparent",
  };
  const area = {
    left: xaxis._offset,
    top: yaxis._offset,
    width: xaxis._length,
    height: yaxis._length,
  };
  if (!plot.canvas.isConnected) element.append(plot.canvas);
  drawSketch(
    plot.canvas,
    size,
    { area, font, paper: paper_bgcolor },
    picture.sketch,
    picture.legend.bar,
  );
  element.classList.toggle("sketched", true);
  element.classList.toggle("own-x", Boolean(picture.sketch.x_ticks));
}

/**
 * Move the points from where they were to where they are, between two steps of the map.
 * @param {Plot} plot @param {PlotlyFigure} before @param {PlotlyFigure} after
 */
async function animateTransition(plot, before, after) {
  const start = performance.now();
  drawing++;
  for (let time = 0; time < 1; time = (performance.now() - start) / TRANSITION_MS) {
    const share = time * time * (3 - 2 * time);
    /** @param {Float64Array} from @param {Float64Array} to */
    const between = (from, to) => to.map((value, k) => from[k] + share * (value - from[k]));
    const moving = after.data.flatMap((trace, k) => {
      const old = before.data[k];
      if (old?.meta !== trace.meta || old.x.length !== trace.x.length) return [];
      return { ...trace, x: between(old.x, trace.x), y: between(old.y, trace.y) };
    });
    render(plot, moving);
    await nextAnimationFrame();
    if (plot.figure !== after) break;
  }
  drawing--;
  render(plot);
}

/** @param {string} id @param {Picture} picture */
export function showPicture(id, picture, animated = false) {
  const plot = plotOf(id);
  const before = plot.picture?.figure;
  plot.picture = picture;
  showLegend(plot.panel, picture.legend, !picture.figure && !picture.sketch);
  if (!picture.figure) return renderSketch(plot);
  plot.figure = picture.figure;
  if (animated && before) animateTransition(plot, before, picture.figure);
  else render(plot);
}

/** Mark the present scene on a sweep. @param {string} id @param {SweepOrder["cursor"]} place */
export function showCursor(id, place) {
  plotOf(id).place = place;
  placeCursor(plotOf(id));
}

/** @param {Plot} plot */
function placeCursor({ cursor, place, element }) {
  const { xaxis, yaxis } = element._fullLayout ?? {};
  if (!place || !xaxis || !yaxis) return setShown(cursor, false);
  const [x, y] = [xaxis.c2p(place[0]), place[1] === null ? 0 : yaxis.c2p(place[1])];
  // A scene beyond the last n of the sweep waits at the edge, with an arrow.
  const beyond = x > xaxis._length;
  setShown(cursor, x >= 0 && y >= 0 && y <= yaxis._length);
  setText(cursor, beyond ? "→" : "");
  cursor.classList.toggle("ring", place[1] !== null && !beyond);
  cursor.style.transform = `translate(${xaxis._offset + Math.min(x, xaxis._length)}px, ${yaxis._offset + y}px)`;
  cursor.style.height = place[1] === null ? `${yaxis._length}px` : "";
}

/** @param {Frame} frame */
function showFrame({ pictures, sweeps, readouts, resting }) {
  // Only the map's plots have steps to animate.
  const now = state.fields.view === "map" ? state.fields.stage : "";
  const animated = Boolean(stage && now) && stage !== now && !reducedMotion.matches;
  stage = now;
  const due = Object.keys(pictures).filter((id) => {
    const { panel, picture } = plotOf(id);
    // When a formula fails at a node the last good picture stays, dimmed, beside the reason.
    const kept = readouts.failed && !panel.hidden && Boolean(picture?.figure ?? picture?.sketch);
    panel.classList.toggle("kept", kept);
    return !kept;
  });
  if (resting) {
    for (const [id, plot] of plots) {
      setShown(plot.panel, id in pictures || id in sweeps);
      plot.size = null;
    }
  }
  for (const id of due) showPicture(id, pictures[id], animated);
}

export function startPlots() {
  const sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const plot = plotOf(target.id);
      plot.size = null;
      const { width, height } = sizeOf(plot);
      const drawn = /** @type {any} */ (plot.element._fullLayout);
      if (!width || (drawn?.width === width && drawn.height === height)) continue;
      render(plot).then(() => renderSketch(plot));
    }
  });
  for (const panel of all("[data-plot]")) {
    const element = /** @type {PlotElement} */ (one(".plot", panel));
    const cursor = make("span", { className: "cursor", hidden: true });
    element.after(cursor);
    const parts = { panel, element, cursor, canvas: make("canvas") };
    plots.set(element.id, { ...parts, size: null, picture: null, figure: null, place: null });
    sizes.observe(element);
  }
  on("frame", showFrame);
}
