// The plots as controls: zooming, clicking, and dragging a jump or a node.

import { byId } from "./dom.js";
import { figureOf, whenFirstDrawn } from "./plots.js";
import { change, edit, hold, release, state } from "./scene.js";
import { jumpScale, numbers } from "./sliders.js";

/** From plotly's linear coordinate along x, which is a logarithm or in milliseconds, to x. */
function fromLinear(axis, linear) {
  return axis.type === "log" ? 10 ** linear : axis.type === "date" ? linear / 1000 : linear;
}

function zoom(element, update) {
  if (!("xaxis.range[0]" in update || "xaxis.range[1]" in update)) return;
  const axis = element._fullLayout.xaxis;
  const [a, b] = state.frame.domain;
  const [low, high] = axis.range.map((end) => fromLinear(axis, axis.r2l(end)));
  const digits = Math.min(17, 4 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low))));
  const [from, to] = [low, high].map((end) => Number(end.toPrecision(Math.max(digits, 4))));
  const ends = [Math.max(from, a), Math.min(to, b)];
  const wide = ends[1] - ends[0] > 1e-11 * Math.max(-ends[0], ends[1]);
  change({ zoom: wide && (ends[0] > a || ends[1] < b) ? ends.join(",") : null });
}

const sized = (point) => ({ n: String(Math.round(point.x)), moved: null });

const CLICKS = {
  "basis-matrix": ({ y }) => ({
    row: String(y) === state.frame.scene.row ? null : String(y),
    view: "interpolate",
  }),
  "growth-lebesgue": sized,
  "growth-error": sized,
  "kappa-curve": ({ x }) => ({ kappa: String(Number(x.toPrecision(2))) }),
  "kappa-map": (point) => ({ ...sized(point), kappa: point.y > 15 ? "inf" : `1e${point.y}` }),
  "jump-map": (point) => {
    const { scene, domain } = state.frame;
    const jumps = numbers(scene.jumps);
    // The row's height is a sum of steps, and has to lose that rounding to land on 0 or 0.5.
    const grain = 10 ** (Math.floor(Math.log10(domain[1] - domain[0])) - 9);
    const place = Number((Math.round(point.y / grain) * grain).toPrecision(15));
    jumps[Math.min(Number(scene.handle), jumps.length) - 1] = place;
    return { ...sized(point), jumps: jumps.join(",") };
  },
};

function bindPlot(element) {
  const click = CLICKS[element.id];
  element.classList.toggle("clickable", Boolean(click));
  element.on("plotly_click", ({ points }) => click && change(click(points[0])));
  element.on("plotly_relayout", (update) => zoom(element, update));
  element.on("plotly_doubleclick", () => state.query.zoom && change({ zoom: null }));
}

/** The pointer's place in the plotting area of the interpolants, and the node or jump under it. */
function target(event) {
  const element = byId("interpolants");
  const { xaxis, yaxis } = element._fullLayout ?? {};
  if (!xaxis || state.frame.failed) return {};
  const box = element.getBoundingClientRect();
  const px = event.clientX - box.left - xaxis._offset;
  const py = event.clientY - box.top - yaxis._offset;
  const found = { x: fromLinear(xaxis, xaxis.p2l(Math.min(Math.max(px, 0), xaxis._length))) };
  if (py < 0 || py > yaxis._length) return found;
  const reach = event.pointerType === "touch" ? 16 : 7;
  const nearest = (distances) => {
    const least = Math.min(...distances);
    return least <= reach ? distances.indexOf(least) : undefined;
  };
  const nodes = figureOf("interpolants").data?.find((trace) => trace.meta === "nodes");
  if (nodes && state.frame.scene.function !== "data") {
    const away = (x, k) => Math.hypot(xaxis.c2p(x) - px, yaxis.c2p(nodes.y[k]) - py);
    Object.assign(found, { node: nearest(Array.from(nodes.x, away)), nodes: nodes.x });
  }
  const unit = xaxis.type === "date" ? 1000 : 1;
  const jumps = numbers(state.frame.scene.jumps);
  found.jump = nearest(jumps.map((x) => Math.abs(xaxis.c2p(x * unit) - px)));
  return found;
}

/** The changes that put a node at x, short of its neighbours. */
function nodeMover({ node, nodes }) {
  const [a, b] = state.frame.domain;
  const [left, right] = [nodes[node - 1], nodes[node + 1]];
  const margin = ((right ?? b) - (left ?? a)) / 100;
  const [low, high] = [left === undefined ? a : left + margin, right === undefined ? b : right - margin];
  const digits = Math.min(17, 3 + Math.ceil(Math.log10(Math.max(-a, b) / margin)));
  const others = state.frame.scene.moved.split(",").filter((m) => m && !m.startsWith(`${node}:`));
  return (x) => {
    const rounded = Number(Math.min(Math.max(x, low), high).toPrecision(digits));
    const place = Math.min(Math.max(rounded, a), b);
    return { moved: [...others.slice(-63), `${node}:${place}`].join(",") };
  };
}

function jumpMover({ jump }) {
  const jumps = numbers(state.frame.scene.jumps);
  const scale = jumpScale(state.frame);
  // Zoomed in, the slider's steps would be coarser than the hand.
  const { scene } = state.frame;
  const fine = scene.zoom ? jumpScale({ scene, domain: numbers(scene.zoom) }) : scale;
  return (x) => ({ jumps: jumps.with(jump, fine.value(fine.position(x))).join(",") });
}

function bindDrags(element) {
  let drag = null;
  const grabbed = (found) => (found.node ?? found.jump) !== undefined;
  const onGrab = (event) => {
    const found = target(event);
    if (event.button || !grabbed(found)) return;
    // This keeps plotly from starting a zoom.
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
    const move = found.node === undefined ? jumpMover(found) : nodeMover(found);
    const slop = event.pointerType === "touch" ? 14 : 2;
    drag = { move, node: found.node, startX: event.clientX, slop, last: null };
    hold("plot");
  };
  element.addEventListener("pointerdown", onGrab, true);
  // The plot lets a finger scroll the page, which cancels the pointer.
  element.addEventListener("pointercancel", () => drag && (drag.node = undefined));
  element.addEventListener("pointermove", (event) => {
    if (!drag) return element.classList.toggle("grab", grabbed(target(event)));
    const { x } = target(event);
    if (x === undefined || (!drag.last && Math.abs(event.clientX - drag.startX) < drag.slop)) return;
    const changes = drag.move(x);
    if (JSON.stringify(changes) !== drag.last) change(changes);
    drag.last = JSON.stringify(changes);
  });
  element.addEventListener("lostpointercapture", () => {
    if (!drag) return;
    if (!drag.last && drag.node !== undefined) edit("row", String(drag.node));
    drag = null;
    release("plot");
  });
}

export function startGestures() {
  whenFirstDrawn(bindPlot);
  bindDrags(byId("interpolants"));
}
