// Keeps the picture in step with the scene.
//
// Several requests are under way at once, so a slow link delays a drag without thinning it out.
// While something is held the frames are sketches, and one is painted at each refresh.

import { byId, setAttribute } from "../dom.js";
import { Refusal } from "../http/client.js";
import { notice } from "../messages.js";
import { isDrawing, whenDrawn } from "../plots/plots.js";
import { isRecording, whenRecorded } from "../scene/address.js";
import { adopt, emit, isHeld, on, open, payload, state } from "../scene/scene.js";
import { ask, question, recall } from "./cache.js";
import { isSweeping, whenSwept } from "./sweeps.js";

// As many as a browser opens to one host.
const MOST_IN_FLIGHT = 6;
// Answers come in bunches. Keeping one in hand fills the refresh that would otherwise get none.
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

function pump() {
  if (asked === state.revision) return;
  const moving = isHeld() && state.painted >= state.anchor;
  const about = question(moving ? "sketch" : "frame", payload());
  const known = recall(about);
  if (!known && inFlight >= MOST_IN_FLIGHT) return;
  const wait = nextAskAt - performance.now();
  clearTimeout(askTimer);
  if (!known && inFlight && wait > 1) {
    askTimer = setTimeout(pump, wait);
    return;
  }
  asked = state.revision;
  if (known) receive(asked, known);
  else fetchFrame(asked, about);
}

/** @param {number} revision @param {import("./cache.js").Question} about */
async function fetchFrame(revision, about) {
  const current = () => revision === state.revision;
  inFlight++;
  // Asking much faster than the server computes would only make a queue there.
  nextAskAt = performance.now() + serverMs / 2;
  try {
    const reply = await ask(about, current);
    if (reply) {
      serverMs = reply.ms;
      receive(revision, reply.answer);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Two sound changes can cross and disagree; opening the scene as a link mends that.
    if (current() && error.field) open({ ...payload(), before: state.before }, false);
    else if (current()) notice(`This scene could not be drawn. ${error.message}`);
  } finally {
    inFlight--;
    pump();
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
    pump();
    showState();
  });
  on("rest", ({ published }) => dash_clientside.set_props("scene", { data: published }));
  for (const when of [whenDrawn, whenSwept, whenRecorded]) when(showState);
}
