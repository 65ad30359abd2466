// Fetches a frame (all plots and readouts of a scene) whenever the scene changes, and paints it.
//
// Several requests are in flight at once, so latency delays a drag but does not lower its frame
// rate. During a drag the frames are cheap sketches, and one is painted per animation frame.

import { byId, setAttribute } from "../dom.js";
import { RequestError } from "../http/client.js";
import { notice } from "../messages.js";
import { isDrawing, whenDrawn } from "../plots/plots.js";
import { isRecording, whenRecorded } from "../scene/address.js";
import { adopt, emit, isHeld, on, open, payload, state } from "../scene/scene.js";
import { cached, fetchAndCache, requestFor } from "./cache.js";
import { isSweeping, whenSwept } from "./sweeps.js";

// As many as a browser opens to one host.
const MOST_IN_FLIGHT = 6;
// A jitter buffer: responses come in bursts, and a spare one fills the gap after a burst.
const MOST_READY = 3;
const STALE_AFTER_MS = 400;

/** In order of revision. @type {Array<{revision: number, frame: Frame}>} */
let ready = [];
let inFlight = 0;
let asked = 0;
let nextAskAt = 0;
let serverMs = 0;
let askTimer = 0;
let staleTimer = 0;
let paintRequest = 0;

function requestFrame() {
  if (asked === state.revision) return;
  const moving = isHeld() && state.painted >= state.axesRevision;
  const request = requestFor(moving ? "sketch" : "frame", payload());
  const known = cached(request);
  if (!known && inFlight >= MOST_IN_FLIGHT) return;
  const wait = nextAskAt - performance.now();
  clearTimeout(askTimer);
  if (!known && inFlight && wait > 1) {
    askTimer = setTimeout(requestFrame, wait);
    return;
  }
  asked = state.revision;
  if (known) receive(asked, known);
  else fetchFrame(asked, request);
}

/** @param {number} revision @param {import("./cache.js").PictureRequest} request */
async function fetchFrame(revision, request) {
  const current = () => revision === state.revision;
  inFlight++;
  // Asking much faster than the server computes would only make a queue there.
  nextAskAt = performance.now() + serverMs / 2;
  try {
    const reply = await fetchAndCache(request, current);
    if (reply) {
      serverMs = reply.ms;
      receive(revision, reply.answer);
    }
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    // Two valid changes can race and conflict. Reopening the scene as a link repairs it.
    if (current() && error.field) open({ ...payload(), before: state.before }, false);
    else if (current()) notice(`This scene could not be drawn. ${error.message}`);
  } finally {
    inFlight--;
    requestFrame();
  }
}

/** @param {number} revision @param {Frame} frame */
function receive(revision, frame) {
  if (revision <= state.painted) return;
  const earlier = frame.resting ? [] : ready.filter((entry) => entry.revision < revision);
  const later = ready.filter((entry) => entry.revision > revision);
  ready = [...earlier, { revision, frame }, ...later].slice(-MOST_READY);
  if (!paintRequest) paintRequest = requestAnimationFrame(paint);
}

function paint() {
  const [{ revision, frame }, ...rest] = ready;
  ready = rest;
  paintRequest = ready.length ? requestAnimationFrame(paint) : 0;
  if (frame.resting && revision === state.revision) adopt(frame.resting.query);
  Object.assign(state, { painted: revision, fields: { ...state.fields, ...frame.readouts.scene } });
  // The page is laid out for the scene before the plots measure their room.
  if (frame.resting) emit("rest", frame.resting);
  emit("frame", frame);
  clearTimeout(staleTimer);
  staleTimer = 0;
  showState();
}

/** A picture that lags behind the controls for long is dimmed, never left to pass as true. */
function showState() {
  const page = byId("page");
  const behind = state.painted !== state.revision || !state.painted;
  const busy = behind || state.edits || isHeld() || isDrawing() || isSweeping() || isRecording();
  setAttribute(page, "data-state", busy ? "working" : "settled");
  if (!staleTimer) page.removeAttribute("data-stale");
  if (behind) staleTimer ||= setTimeout(() => page.setAttribute("data-stale", ""), STALE_AFTER_MS);
}

export function startFrames() {
  on("change", () => {
    requestFrame();
    showState();
  });
  on("rest", ({ published }) => dash_clientside.set_props("scene", { data: published }));
  for (const when of [whenDrawn, whenSwept, whenRecorded]) when(showState);
}
