// The scene as the browser holds it: the query, the visitor's table, and the address bar.

import { clearComplaint, clearComplaints, complain, notice } from "./messages.js";
import { post, Refusal } from "./server.js";

/** `revision` counts changes. `frame` is the last one painted, with every field in `frame.scene`. */
export const state = { query: null, data: null, revision: 0, frame: null, edits: 0 };

const listeners = { change: [], frame: [], pictures: [], open: [] };
export const on = (event, listener) => listeners[event].push(listener);
export const emit = (event, value) => listeners[event].forEach((listener) => listener(value));

/** What every request about the scene carries. */
export function payload() {
  return { query: state.query, data: state.query.function === "data" ? state.data : null };
}

export function link() {
  const query = new URLSearchParams(state.query).toString().replace(/%2C|%3A/g, decodeURIComponent);
  return `${location.origin}${location.pathname}?${query}`;
}

// The table rides in the history entry, so that Back and reload find it in this tab alone.
const record = (how) => history[how]({ data: payload().data }, "", link());

// Sliders being held, drags on a plot and animations. Together they make one history entry.
const gestures = new Set();
let entered = false;

export const isHeld = (name) => (name ? gestures.has(name) : gestures.size > 0);
export const handIsDown = () => [...gestures].some((name) => name !== "play");

export function hold(name) {
  gestures.add(name);
}

export function release(name) {
  if (!gestures.delete(name) || isHeld() || !entered) return;
  entered = false;
  record("replaceState");
  refresh();
}

/** Ask for a new frame of the same scene. */
export function refresh() {
  state.revision++;
  emit("change");
}

const LOOK = ["view", "figure", "theme", "present", "tour", "answer"];

/** Set fields to texts that are known to be valid; null returns one to its default. */
export function change(changes) {
  if (!state.query) return;
  const query = { ...state.query, ...changes };
  // A figure of the paper does not follow the controls, so using one leaves the figure.
  const names = Object.keys(changes);
  if (state.frame?.scene.view === "paper" && !names.some((name) => LOOK.includes(name))) {
    query.view = "interpolate";
  }
  names.forEach(clearComplaint);
  state.query = Object.fromEntries(Object.entries(query).filter(([, text]) => text !== null));
  if (!entered) record("pushState");
  entered = isHeld();
  refresh();
}

/** Take the server's spelling of the present query. */
export function adopt(query) {
  const before = link();
  state.query = query;
  if (!isHeld() && link() !== before) record("replaceState");
}

let queue = Promise.resolve();

/** Run `task` after those before it, so that each starts from the scene the last one left. */
function inTurn(task) {
  state.edits++;
  emit("change");
  queue = queue.then(task).catch(reportError).finally(() => {
    state.edits--;
    emit("change");
  });
  return queue;
}

const FRESH_STARTS = ["reset", "function", "step", "answer", "load-figure"];

/** Have the server check and make an edit. If it refuses, the scene and the typed text stay. */
export function edit(action, value = "", point = true) {
  return inTurn(async () => {
    const before = state.query;
    try {
      const { query, remark } = await post("edit", { ...payload(), action, value });
      const names = Object.keys({ ...before, ...query }).filter((k) => before[k] !== query[k]);
      clearComplaint(action);
      if (FRESH_STARTS.includes(action)) clearComplaints();
      notice(remark, true);
      if (names.length) change(Object.fromEntries(names.map((k) => [k, query[k] ?? null])));
      else refresh();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const own = document.querySelector(`[data-complaint~="${action}"]`);
      complain(own ? action : error.field, error.message, point ? error.position : null);
    }
  });
}

/** Replace the whole scene. Bad parts get their defaults, and the visitor is told which. */
export function open(query, data, how = "pushState") {
  return inTurn(async () => {
    const answer = await post("open", { query, data }).catch((error) => ({
      query: state.query ?? { v: "1" },
      problems: [error.message],
    }));
    Object.assign(state, { query: answer.query, data: data ?? state.data });
    entered = false;
    record(how);
    clearComplaints();
    const problems = answer.problems.join(" ");
    notice(problems && `Some parts could not be used, and have their defaults. ${problems}`);
    emit("open");
    refresh();
  });
}

export function openAddress() {
  const query = Object.fromEntries(new URLSearchParams(location.search));
  open(query, history.state?.data, "replaceState");
}

addEventListener("popstate", openAddress);
