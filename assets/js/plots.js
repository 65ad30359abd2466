// Draws the figures of a frame with plotly.js, each with its title and key.

import { all, byId, fill, make, setShown, setText } from "./dom.js";
import { isHeld, on, state } from "./scene.js";

// No mode bar, and so no button that sends a plot to another host.
const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false, typesetMath: false };
const AT_ONCE = { mode: "immediate", frame: { duration: 0, redraw: false }, transition: { duration: 0 } };
const TRAVEL_MS = 700;
const touch = matchMedia("(pointer: coarse)");
const calm = matchMedia("(prefers-reduced-motion: reduce)");

// By id: the figure on show, the plot's size, and its running animation.
const plots = new Map();
const underWay = [];
let stage = null;
let firstDrawn = () => {};

export const whenFirstDrawn = (listener) => (firstDrawn = listener);
export const figureOf = (id) => plots.get(id).figure;

/** The y ranges on show, which stay while a slider is held. */
export function heldRanges() {
  const ranged = [...plots].filter(([, plot]) => plot.figure?.range && plot.visible);
  return Object.fromEntries(ranged.map(([id, plot]) => [id, plot.figure.range]));
}

function render(id, data) {
  const plot = plots.get(id);
  const element = byId(id);
  plot.size ??= { width: element.clientWidth, height: element.clientHeight };
  const { layout } = plot.figure;
  // On a touch screen a swipe has to scroll the page.
  const dragmode = touch.matches || layout.xaxis.fixedrange ? false : "zoom";
  const traces = data ?? plot.figure.data;
  const skeleton = JSON.stringify([layout, plot.size, traces.map(({ type, meta }) => [type, meta])]);
  if (isHeld() && skeleton === plot.skeleton && plot.figure.range && !layout.xaxis.fixedrange) {
    // Only the curves have moved. Redrawing them alone spares the axes, which cost as much again.
    // plotly announces a repaint only after a whole one, so this one is announced here.
    const done = Plotly.animate(element, { data: traces }, AT_ONCE);
    underWay.push(done.then(() => element.emit("plotly_afterplot")));
    return;
  }
  plot.skeleton = skeleton;
  const fresh = !element.data;
  Plotly.react(element, traces, { ...structuredClone(layout), ...plot.size, dragmode }, CONFIG);
  if (fresh) firstDrawn(element);
}

/** Settles when every plot has been drawn. */
export const drawn = () => Promise.allSettled(underWay.splice(0));

/** Move the points from where they were to where they are, between two steps of the map. */
function travel(id, before) {
  const plot = plots.get(id);
  const start = performance.now();
  const between = (from, to, share) => to.map((value, k) => from[k] + share * (value - from[k]));
  const step = () => {
    const time = (performance.now() - start) / TRAVEL_MS;
    if (time >= 1) return render(id);
    const share = time * time * (3 - 2 * time);
    const moving = plot.figure.data.flatMap((trace, k) => {
      if (before[k]?.meta !== trace.meta || before[k].x.length !== trace.x.length) return [];
      return { ...trace, x: between(before[k].x, trace.x, share), y: between(before[k].y, trace.y, share) };
    });
    render(id, moving);
    plot.animation = requestAnimationFrame(step);
  };
  step();
}

function keyEntry([key, kind, name]) {
  const mark = make("span", { className: `swatch ${kind} ${key}` });
  mark.style.background = `var(--${kind === "line" || kind === "points" ? "stroke" : "colour"}-${key})`;
  return make("span", {}, mark, name);
}

function colourBar({ stops, ticks }) {
  const bar = make("span", { className: "bar" });
  bar.style.background = `linear-gradient(90deg, ${stops.map(([at, c]) => `${c} ${100 * at}%`)})`;
  for (const [at, text] of ticks) {
    bar.appendChild(make("span", {}, text)).style.left = `${100 * at}%`;
  }
  return bar;
}

function showKey(panel, { key = [], bar, off, note, data }) {
  // The table of methods is the legend, except beside the paper's figures.
  const apart = ([name, kind]) => state.frame.paper || kind === "band" || !state.frame.methods[name];
  fill(panel.querySelector(".key"), [key.filter(apart), bar, off, data && note], ([entries]) => [
    ...entries.map(keyEntry),
    ...(bar ? [colourBar(bar)] : []),
    ...(off ? [make("span", { className: "off" }, `▲ off the chart: ${off}`)] : []),
    ...(data && note ? [make("span", { className: "words" }, note)] : []),
  ]);
}

function showPictures({ figures, failed }) {
  const stepped = stage !== null && stage !== state.frame.scene.stage && !calm.matches;
  stage = state.frame.scene.view === "map" ? state.frame.scene.stage : null;
  const due = [];
  for (const [id, plot] of plots) {
    const figure = figures[id];
    const panel = byId(id).parentElement;
    // When a formula fails at a node the last good picture stays, dimmed, beside the reason.
    const kept = failed && plot.visible && plot.figure?.data;
    plot.visible = Boolean(figure);
    if (state.frame.paper && id.startsWith("paper")) setShown(panel, plot.visible);
    panel.classList.toggle("kept", Boolean(kept));
    if (!figure || kept) continue;
    cancelAnimationFrame(plot.animation);
    if (figure.data) due.push([id, stepped && stage && plot.figure?.data]);
    plot.figure = figure;
    setText(byId(`${id}-title`), figure.title);
    setText(panel.querySelector(".absent"), figure.data ? "" : figure.note);
    panel.classList.toggle("empty", !figure.data);
    showKey(panel, figure);
  }
  for (const [id, before] of due) before ? travel(id, before) : render(id);
}

export function startPlots() {
  const sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const plot = plots.get(target.id);
      const size = { width: target.clientWidth, height: target.clientHeight };
      if (size.width === plot.size?.width && size.height === plot.size.height) continue;
      plot.size = size.width && size.height ? size : null;
      if (plot.size && plot.figure?.data) render(target.id);
    }
  });
  for (const element of all(".plot")) {
    plots.set(element.id, {});
    sizes.observe(element);
  }
  on("pictures", showPictures);
}
