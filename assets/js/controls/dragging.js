// Dragging on the plot of the interpolants: a jump's line or a node sideways, or a sample up and
// down. The chosen sample has a handle of its own, which a finger or the arrow keys can lift.

import { make, setAttribute, setShown } from "../dom.js";
import { elementOf, figureOf, panelOf, whenDrawn } from "../plots/plots.js";
import { items, nearestStop, rules } from "../scene/rules.js";
import { change, edit, hold, move, on, release, state } from "../scene/scene.js";
import { markJump } from "./jumps.js";
import { fromLinear } from "./zoom.js";

const PLOT = "interpolants";
// In pixels, for a mouse and for a finger: how near is on it, and how far is a drag.
const HIT_RADIUS = { mouse: 7, touch: 16 };
const DRAG_THRESHOLD = { mouse: 3, touch: 14 };
// A lifted sample stays this far inside the frame, and an arrow key lifts by this share of it.
const INSET = 4;
const KEY_STEP = 1 / 40;

/** @typedef {{xaxis: PlotlyAxis, yaxis: PlotlyAxis}} Axes */
/** From a place in the plotting area to the scene's changes. @typedef {(px: number, py: number) => Changes} Mover */

/** @type {Resting} */
let resting;

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {PlotlyAxis} axis @param {number} x */
const pixelOf = (axis, x) => axis.c2p(axis.type === "date" ? 1000 * x : x);

/** @param {PlotlyAxis} axis @param {number} px */
const valueAt = (axis, px) => fromLinear(axis, axis.p2l(clamp(px, 0, axis._length)));

/** The other nodes' pairs in a field, and this one's. @param {string} field @param {number} node */
function pairsOf(field, node) {
  const pairs = items(state.fields[field]);
  const others = pairs.filter((pair) => !pair.startsWith(`${node}:`)).slice(1 - rules.most_moved);
  const own = Number(pairs.find((pair) => pair.startsWith(`${node}:`))?.split(":")[1] ?? 0);
  /** @param {number | null} value @returns {Changes} */
  const changes = (value) => ({
    [field]: [...others, ...(value === null ? [] : [`${node}:${value}`])].join(",") || null,
  });
  return { own, changes };
}

/** Keeps the node short of its neighbours. @param {Axes} axes @param {number} node @returns {Mover} */
function nodeMover({ xaxis }, node) {
  const { x, domain } = resting.published;
  const [left, right] = [x[node - 1] ?? domain[0], x[node + 1] ?? domain[1]];
  const margin = (right - left) / 100;
  const [low, high] = [node ? left + margin : left, node < x.length - 1 ? right - margin : right];
  const digits = Math.min(17, 3 + Math.ceil(Math.log10(Math.max(-domain[0], domain[1]) / margin)));
  const { changes } = pairsOf("moved", node);
  return (px) => {
    const place = Number(clamp(valueAt(xaxis, px), low, high).toPrecision(digits));
    return changes(clamp(place, ...domain));
  };
}

/** On a log axis the lift is one of ln y. @param {Axes} axes @param {number} node @returns {Mover} */
function sampleLifter({ yaxis }, node) {
  const { own, changes } = pairsOf("lifted", node);
  const unit = yaxis.type === "log" ? Math.LN10 : 1;
  /** @param {number} py */
  const height = (py) => unit * yaxis.p2l(py);
  const y = resting.published.y[node];
  const unlifted = (yaxis.type === "log" ? Math.log(y) : y) - own;
  const pixel = Math.abs(height(1) - height(0));
  const grain = 10 ** Math.floor(Math.log10(pixel));
  return (_, py) => {
    const amount = height(clamp(py, INSET, yaxis._length - INSET)) - unlifted;
    const rounded = Number((Math.round(amount / grain) * grain).toPrecision(12));
    return changes(Math.abs(amount) < 1.5 * pixel ? null : rounded);
  };
}

/** @param {Axes} axes @param {number} jump @returns {Mover} */
function jumpMover({ xaxis }, jump) {
  const jumps = items(state.fields.jumps);
  // Zoomed in, the slider's own stops would be coarser than the hand.
  const stops = resting.window_stops ?? resting.jump_stops;
  let rank = jump;
  markJump(rank);
  return (px) => {
    jumps[jump] = stops.texts[nearestStop(stops, valueAt(xaxis, px))];
    // The handles stay in order, so past another jump this one has another handle.
    const now = jumps.filter((text) => Number(text) < Number(jumps[jump])).length;
    if (now !== rank) markJump(now);
    rank = now;
    return { jumps: jumps.join(",") };
  };
}

/** The pointer's place in the plotting area. @param {PointerEvent} event @param {Axes} axes */
function placeOf(event, { xaxis, yaxis }) {
  const box = elementOf(PLOT).getBoundingClientRect();
  return [event.clientX - box.left - xaxis._offset, event.clientY - box.top - yaxis._offset];
}

/** The node or else the jump under the pointer. @param {PointerEvent} event */
function targetOf(event) {
  const axes = elementOf(PLOT)._fullLayout;
  if (!axes || panelOf(PLOT).matches(".kept, .empty")) return null;
  const { xaxis, yaxis } = axes;
  const [px, py] = placeOf(event, axes);
  if (py < 0 || py > yaxis._length) return null;
  /** @param {number[]} distances */
  const nearest = (distances) => {
    const least = Math.min(...distances);
    const reach = event.pointerType === "touch" ? HIT_RADIUS.touch : HIT_RADIUS.mouse;
    return least <= reach ? distances.indexOf(least) : null;
  };
  // While a play button moves the nodes, they cannot be caught.
  const { x, y } = figureOf(PLOT) ? resting.published : { x: [], y: [] };
  const node = nearest(x.map((at, k) => Math.hypot(pixelOf(xaxis, at) - px, yaxis.c2p(y[k]) - py)));
  const jump = nearest(items(state.fields.jumps).map((at) => Math.abs(pixelOf(xaxis, +at) - px)));
  // A table's samples can be so dense that a jump's line could never be caught beside them.
  if (jump !== null && (node === null || state.fields.function === "data")) return { axes, jump };
  return node === null ? null : { axes, node };
}

/**
 * Follow a pointer until it is let go. The first move says what it drags.
 * @param {PointerEvent} start @param {HTMLElement} element @param {Axes} axes
 * @param {(vertical: boolean) => Mover} choose @param {() => void} onClick
 */
function drag(start, element, axes, choose, onClick) {
  if (!start.isPrimary) return;
  /** @type {Mover | undefined} */
  let mover;
  let last = "";
  let cancelled = false;
  const over = new AbortController();
  /** @param {string} name @param {(event: PointerEvent) => void} listener */
  const listen = (name, listener) => {
    /** @param {any} event */
    const own = (event) => event.pointerId === start.pointerId && listener(event);
    element.addEventListener(name, own, { signal: over.signal });
  };
  // This keeps plotly from starting a zoom.
  start.preventDefault();
  element.setPointerCapture(start.pointerId);
  hold("plot");
  listen("pointermove", (event) => {
    const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
    const slop = event.pointerType === "touch" ? DRAG_THRESHOLD.touch : DRAG_THRESHOLD.mouse;
    if (!mover && Math.hypot(dx, dy) < slop) return;
    mover ??= choose(Math.abs(dy) > Math.abs(dx));
    const [px, py] = placeOf(event, axes);
    const changes = mover(px, py);
    if (JSON.stringify(changes) !== last && Object.keys(changes).length) move(changes);
    last = JSON.stringify(changes);
  });
  // The plot lets a finger scroll the page, which cancels the pointer.
  listen("pointercancel", () => {
    cancelled = true;
  });
  listen("lostpointercapture", () => {
    over.abort();
    if (!mover && !cancelled) onClick();
    release("plot");
  });
}

/** @param {PointerEvent} event @param {HTMLElement} element @param {Axes} axes @param {number} node */
function dragNode(event, element, axes, node) {
  const scrolls = event.pointerType === "touch" && element === elementOf(PLOT);
  /** @param {boolean} vertical @returns {Mover} */
  const choose = (vertical) => {
    if (vertical || state.fields.function === "data") {
      return scrolls ? () => ({}) : sampleLifter(axes, node);
    }
    return nodeMover(axes, node);
  };
  drag(event, element, axes, choose, () => edit("row", String(node)));
}

/** @param {PointerEvent} event */
function grab(event) {
  const target = event.button ? null : targetOf(event);
  if (!target) return;
  const { axes, node, jump } = target;
  const element = elementOf(PLOT);
  if (node !== undefined) return dragNode(event, element, axes, node);
  const mover = jumpMover(axes, jump);
  /** @param {boolean} vertical @returns {Mover} */
  const choose = (vertical) => (vertical && event.pointerType === "touch" ? () => ({}) : mover);
  drag(event, element, axes, choose, () => {});
}

/** Up and down lift the chosen sample; left and right choose its neighbour. @param {KeyboardEvent} event */
function onKey(event) {
  const axes = elementOf(PLOT)._fullLayout;
  const node = Number(state.query.row);
  const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const upwards = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (!axes || !(sideways || upwards)) return;
  event.preventDefault();
  if (sideways) change({ row: String(clamp(node + sideways, 0, resting.published.x.length - 1)) });
  if (!upwards) return;
  const { yaxis } = axes;
  const span = (yaxis.p2l(0) - yaxis.p2l(yaxis._length)) * (yaxis.type === "log" ? Math.LN10 : 1);
  const step = Number((KEY_STEP * span).toPrecision(1));
  const own = items(state.query.lifted).find((pair) => pair.startsWith(`${node}:`));
  const amount = Number((Number(own?.split(":")[1] ?? 0) + upwards * step).toPrecision(12));
  hold("plot");
  move(pairsOf("lifted", node).changes(Math.abs(amount) < step / 100 ? null : amount));
}

/** @param {HTMLElement} handle */
function placeHandle(handle) {
  const axes = elementOf(PLOT)._fullLayout;
  const { row } = state.fields;
  const [x, y] = [resting.published.x[+row], resting.published.y[+row]];
  if (!axes || !row || x === undefined) return setShown(handle, false);
  const [px, py] = [pixelOf(axes.xaxis, x), axes.yaxis.c2p(y)];
  setShown(handle, px >= 0 && px <= axes.xaxis._length);
  handle.style.left = `${axes.xaxis._offset + px}px`;
  handle.style.top = `${axes.yaxis._offset + clamp(py, 0, axes.yaxis._length)}px`;
  setAttribute(
    handle,
    "aria-label",
    `Sample ${row}: up and down lift it, left and right choose another`,
  );
  setAttribute(handle, "aria-valuenow", y);
}

export function startDragging() {
  const element = elementOf(PLOT);
  const handle = make("span", { id: "sample-handle", tabIndex: 0, hidden: true });
  handle.setAttribute("role", "slider");
  handle.setAttribute("aria-orientation", "vertical");
  element.after(handle);
  on("rest", (now) => {
    resting = now;
  });
  whenDrawn((drawn) => drawn === element && placeHandle(handle));
  element.addEventListener("pointerdown", grab, true);
  element.addEventListener("pointermove", (event) => {
    if (event.buttons) return;
    const target = targetOf(event);
    setAttribute(element, "data-over", target && (target.node === undefined ? "jump" : "node"));
  });
  handle.addEventListener("pointerdown", (event) => {
    if (element._fullLayout) dragNode(event, handle, element._fullLayout, Number(state.fields.row));
    handle.focus({ preventScroll: true });
  });
  handle.addEventListener("keydown", onKey);
  for (const end of ["keyup", "blur"]) handle.addEventListener(end, () => release("plot"));
}
