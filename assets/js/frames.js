// Keeps the picture in step with the scene.
//
// Several requests are under way at once, so a slow link delays a drag without thinning it out.
// They leave no faster than frames can be computed and painted, and the newest answer wins.

import { prefersDark } from "./controls.js";
import { byId, setAttribute, setShown } from "./dom.js";
import { notice } from "./messages.js";
import { drawn, heldRanges } from "./plots.js";
import { adopt, emit, isHeld, on, open, payload, state } from "./scene.js";
import { pause, post, Refusal } from "./server.js";

const MOST_IN_FLIGHT = 5;
const STALE_AFTER_MS = 400;

let inFlight = 0;
let sent = 0;
let nextSend = 0;
let sendTimer = null;
let staleTimer = null;
let paintMs = 20;
let serverMs = 0;
let newest = { revision: 0 };
let painting = false;
let progress = 1;
// The rows of the latest sweeps, which the server does not keep for us.
let carry = {};

/** The scene with all that the server needs to draw it. */
export function request() {
  return { ...payload(), dark: prefersDark(), carry, hold: isHeld() ? heldRanges() : {} };
}

function pump() {
  if (sent === state.revision || inFlight >= MOST_IN_FLIGHT || sendTimer) return;
  const wait = nextSend - performance.now();
  if (wait > 1) {
    sendTimer = setTimeout(() => {
      sendTimer = null;
      pump();
    }, wait);
    return;
  }
  nextSend = performance.now() + Math.max(paintMs, serverMs);
  fetchFrame((sent = state.revision));
}

async function fetchFrame(revision) {
  const current = () => revision === state.revision;
  inFlight++;
  try {
    const frame = await post("frame", request(), current);
    if (frame && revision > newest.revision) {
      newest = Object.assign(frame, { revision });
      serverMs = frame.ms;
      paintNewest();
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Two sound changes can cross and disagree; opening the scene as a link mends that.
    if (current() && error.field) open(state.query, state.data, "replaceState");
    else if (current()) notice(`This scene could not be drawn. ${error.message}`);
  } finally {
    inFlight--;
    pump();
  }
}

/**
 * One paint for each refresh of the screen. It starts just after a refresh rather than just
 * before the next, so that the script runs while the browser rasterises the last picture.
 */
async function paintNewest() {
  if (painting) return;
  painting = true;
  try {
    while (newest !== state.frame) {
      paint(newest);
      await Promise.all([drawn(), new Promise(requestAnimationFrame)]);
      await pause(0);
    }
  } finally {
    painting = false;
  }
}

function paint(frame) {
  const start = performance.now();
  if (frame.revision === state.revision) adopt(frame.query);
  state.frame = frame;
  emit("frame", frame);
  clearTimeout(staleTimer);
  staleTimer = null;
  showPictures(frame);
  paintMs += 0.3 * (Math.min(performance.now() - start, 100) - paintMs);
  sweep(frame.revision).catch((error) => notice(`The sweep stopped. ${error.message}`));
}

function showPictures(pictures) {
  progress = pictures.progress;
  if (Object.keys(pictures.carry).length) carry = pictures.carry;
  byId("progress").value = progress;
  setShown(byId("progress"), progress < 1);
  emit("pictures", pictures);
  showState();
}

/** Ask for the rest of a sweep, bit by bit, for as long as its scene is the present one. */
async function sweep(revision) {
  const current = () => revision === state.revision;
  while (progress < 1 && current()) {
    const answer = await post("sweep", request(), current);
    if (!current()) return;
    if (answer.busy) await pause(200 + 200 * Math.random());
    else showPictures(answer);
  }
}

/** A picture that lags behind the controls for long is dimmed, never left to pass as true. */
function showState() {
  const page = byId("page");
  const behind = state.frame?.revision !== state.revision;
  const busy = behind || progress < 1 || state.edits > 0 || isHeld();
  setAttribute(page, "data-state", busy ? "working" : "settled");
  if (!staleTimer) setAttribute(page, "data-stale", null);
  if (behind) staleTimer ??= setTimeout(() => setAttribute(page, "data-stale", ""), STALE_AFTER_MS);
}

export function startFrames() {
  on("change", () => {
    pump();
    showState();
  });
}
