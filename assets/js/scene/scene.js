// The page's state: the scene (all that the visitor has chosen) as a query, and its events.
// Every control changes it through this module, and sees the result in the next frame.

import { post, RequestError } from "../http/client.js";
import {
  clearFieldError,
  clearFieldErrors,
  clearInfoNotice,
  notice,
  showFieldError,
} from "../messages.js";
import { dropRecord, linkTo, record, recorded, traverse } from "./address.js";
import { rules } from "./rules.js";

export const state = {
  /** @type {Query} */
  query: {},
  /** @type {Dataset | null} */
  data: null,
  /** The scene that a tour has taken the place of. @type {Scene | null} */
  before: null,
  /** Counts changes; 0 until the address has been read. */
  revision: 0,
  /** The revision of the last change that was not a move, and so needs its axes drawn. */
  axesRevision: 0,
  /** The revision of the last frame painted. */
  painted: 0,
  /** The number of edits that the server has yet to make. */
  edits: 0,
  /** Every field as text, from the last frame painted. @type {Query} */
  fields: {},
};

/** @typedef {{change: void, reset: void, open: void, frame: Frame, rest: Resting}} Events */

/** @type {{[E in keyof Events]: Array<(value: Events[E]) => void>}} */
const listeners = { change: [], reset: [], open: [], frame: [], rest: [] };

/** @template {keyof Events} E @param {E} event @param {(value: Events[E]) => void} listener */
export function on(event, listener) {
  listeners[event].push(listener);
}

/** @template {keyof Events} E @param {E} event @param {Events[E]} value */
export function emit(event, value) {
  for (const listener of listeners[event]) listener(value);
}

/** What every request about the scene carries. @returns {Scene} */
export const payload = () => ({
  query: state.query,
  data: state.query.function === "data" ? state.data : null,
});

export const link = () => linkTo(state.query);

/** @param {boolean} push */
const remember = (push) =>
  record(state.query, { data: payload().data, before: state.before }, push);

// Sliders being held, drags on a plot and animations. Together they make one history entry.
/** @type {Set<string>} */
const gestures = new Set();
let changedWhileHeld = false;

/** @param {string} [name] */
export const isHeld = (name) => (name ? gestures.has(name) : gestures.size > 0);
export const isDragging = () => [...gestures].some((name) => name !== "play");

/** @param {string} name */
export function hold(name) {
  gestures.add(name);
  emit("change", undefined);
}

/** @param {string} name */
export function release(name) {
  if (!gestures.delete(name) || isHeld()) return;
  if (!changedWhileHeld) return emit("change", undefined);
  changedWhileHeld = false;
  remember(true);
  refresh();
}

/** Ask for a new frame of the same scene. */
export function refresh() {
  if (state.revision) state.axesRevision = ++state.revision;
  emit("change", undefined);
}

/** @param {Changes} changes */
function put(changes) {
  state.query = { ...state.query };
  for (const [name, text] of Object.entries(changes)) {
    if (text === null) delete state.query[name];
    else state.query[name] = text;
    clearFieldError(name);
  }
  if (isHeld()) changedWhileHeld = true;
  else remember(true);
}

/** The changes, and the defaults for the fields that they clear. @param {Changes} changes */
function withCleared(changes) {
  const cleared = Object.keys(changes).flatMap((name) => rules.fields[name].clears);
  return { ...Object.fromEntries(cleared.map((name) => [name, null])), ...changes };
}

/** Set fields to texts that are known to be valid; null is the default. @param {Changes} changes */
export function change(changes) {
  if (!state.painted) return;
  clearInfoNotice();
  put(withCleared(changes));
  refresh();
}

/** A change by something that is held, which a sketch can show. @param {Changes} changes */
export function move(changes) {
  if (!isHeld()) return change(changes);
  put(withCleared(changes));
  state.revision++;
  emit("change", undefined);
}

/** Take the server's spelling of the present query. @param {Query} query */
export function adopt(query) {
  state.query = query;
  if (!isHeld()) remember(false);
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Run `task` after those before it, so that each starts from the scene the last one left.
 * @param {() => Promise<unknown>} task
 */
export function enqueue(task) {
  state.edits++;
  emit("change", undefined);
  queue = queue
    .then(task)
    .catch(reportError)
    .finally(() => {
      state.edits--;
      emit("change", undefined);
    });
  return queue;
}

const RESETTING_ACTIONS = ["reset", "function", "step", "answer", "turn", "load-figure"];

/**
 * Have the server check and make an edit. If it refuses, the scene and the typed text stay, and
 * with `point` the caret goes to the mistake. Gives the new scene's fields. Only for a task
 * given to `enqueue`.
 * @param {string} action
 */
export async function editNow(action, value = "", point = true) {
  if (RESETTING_ACTIONS.includes(action)) emit("reset", undefined);
  const before = state.query;
  try {
    /** @type {{query: Query, fields: Query, remark: string}} */
    const { query, fields, remark } = await post("edit", { ...payload(), action, value });
    const names = Object.keys({ ...before, ...query }).filter((k) => before[k] !== query[k]);
    clearFieldError(action);
    if (RESETTING_ACTIONS.includes(action)) clearFieldErrors();
    notice(remark, true);
    if (!query.tour) state.before = null;
    if (names.length) put(Object.fromEntries(names.map((k) => [k, query[k] ?? null])));
    refresh();
    return fields;
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const own = document.querySelector(`[data-complaint~="${action}"]`);
    showFieldError(own ? action : error.field, error.message, point ? error.position : null);
    return null;
  }
}

/** @param {string} action */
export const edit = (action, value = "", point = true) =>
  enqueue(() => editNow(action, value, point));

/**
 * Replace the whole scene. Bad parts get their defaults, and the visitor is told which.
 * @param {Scene & {before?: Scene | null}} scene @param {boolean} push
 */
async function openNow({ query, data, before = null }, push) {
  const answer = await post("open", { query, data }).catch((error) => ({
    query: state.revision ? state.query : { v: "1" },
    problems: [error.message],
  }));
  Object.assign(state, { query: answer.query, data: data ?? state.data, before });
  state.axesRevision = ++state.revision;
  remember(push);
  clearFieldErrors();
  const problems = answer.problems.join(" ");
  notice(problems && `Some parts could not be used, and have their defaults. ${problems}`);
  emit("open", undefined);
}

/** @param {Scene & {before?: Scene | null}} scene */
export const open = (scene, push = true) => enqueue(() => openNow(scene, push));

export function openAddress() {
  dropRecord();
  open(recorded(), false);
}

// Browsers keep only the last 50 or so entries, and say nothing when asked to go beyond them.
const TRAVERSAL_MS = 1000;
let onPopState = openAddress;
addEventListener("popstate", () => onPopState());

/** Undo (-1) and redo (1) walk the history, as Back and Forward do. @param {number} way */
export function undo(way) {
  emit("reset", undefined);
  enqueue(async () => {
    if (isHeld() || !traverse(way)) return;
    const arrived = await new Promise((resolve) => {
      onPopState = () => resolve(true);
      setTimeout(resolve, TRAVERSAL_MS, false);
    });
    onPopState = openAddress;
    if (!arrived) return;
    dropRecord();
    await openNow(recorded(), false);
  });
}
