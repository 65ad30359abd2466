// Fetches sweeps, the slow plots over a range of n or κ: first coarse, and then in full.

import { byId, setShown } from "../dom.js";
import { RequestError } from "../http/client.js";
import { panelOf, showCursor, showPicture } from "../plots/plots.js";
import { isHeld, on, payload } from "../scene/scene.js";
import { showComparison } from "../text/comparison.js";
import { cached, fetchAndCache, requestFor } from "./cache.js";

/** @typedef {import("./cache.js").PictureRequest & {coarse: boolean}} PictureRequest */

/** By plot: a request for each detail that the scene calls for. @type {Map<string, PictureRequest[]>} */
const wanted = new Map();
/** By plot: the key of the answer on show. @type {Map<string, string>} */
const shown = new Map();
/** @type {Map<string, PictureRequest & {aborter: AbortController}>} */
const underWay = new Map();
let onProgress = () => {};

/** How many of a plot's details have been shown. @param {string} plot */
const reached = (plot) =>
  (wanted.get(plot) ?? []).findIndex(({ key }) => key === shown.get(plot)) + 1;

/** @param {string} plot @param {{key: string}} request */
const isWanted = (plot, request) => wanted.get(plot)?.some(({ key }) => key === request.key);

export const isSweeping = () => [...wanted].some(([plot, all]) => reached(plot) < all.length);

/** @param {() => void} listener */
export function whenSwept(listener) {
  onProgress = listener;
}

/** @param {string} plot @param {PictureRequest} request @param {SweptPicture} picture */
function show(plot, request, picture) {
  shown.set(plot, request.key);
  showPicture(plot, picture);
  if (panelOf(plot).matches(".compare")) showComparison(picture);
}

/** Show the finest picture at hand, and ask for the next. @param {string} plot */
function advance(plot) {
  const requests = wanted.get(plot) ?? [];
  const known = requests.slice(reached(plot)).filter(cached).at(-1);
  const done = known ? requests.indexOf(known) + 1 : reached(plot);
  const running = underWay.get(plot);
  // During a drag, let a coarse request finish: the next would be outdated just as soon.
  if (running && !(isHeld() && running.coarse) && !isWanted(plot, running)) running.aborter.abort();
  // The server starts on the next picture while this one is drawn.
  const next = requests[done];
  if (next && !running && !(isHeld() && done)) fetchPicture(plot, next);
  if (known) show(plot, known, cached(known));
  // Compare's table and recommendation come with its plot, and are as old.
  const part = panelOf(plot).closest("#compare") ?? panelOf(plot);
  part.classList.toggle("outdated", Boolean(next) && !reached(plot));
}

/** @param {string} plot @param {PictureRequest} request */
async function fetchPicture(plot, request) {
  const aborter = new AbortController();
  underWay.set(plot, { ...request, aborter });
  try {
    const reply = await fetchAndCache(request, () => !aborter.signal.aborted, aborter.signal);
    // An outdated picture is still nearer the truth than the one before it.
    if (reply && !isWanted(plot, request) && wanted.has(plot) && !reached(plot)) {
      show(plot, request, reply.answer);
    }
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const requests = wanted.get(plot) ?? [];
    const legend = { title: "", note: error.message, key: [], off: "" };
    if (isWanted(plot, request)) {
      show(plot, requests[requests.length - 1], { legend });
    }
  } finally {
    underWay.delete(plot);
    advance(plot);
    showProgress();
  }
}

function showProgress() {
  const total = [...wanted.values()].flat().length;
  const done = [...wanted.keys()].reduce((sum, plot) => sum + reached(plot), 0);
  const bar = byId("progress", HTMLProgressElement);
  setShown(bar, done < total);
  if (done < total) bar.value = (done + 0.5) / (total + 0.5);
  onProgress();
}

/** @param {Frame} frame */
function follow({ sweeps }) {
  for (const plot of new Set([...wanted.keys(), ...Object.keys(sweeps)])) {
    const order = sweeps[plot];
    if (order) {
      const scene = { query: order.query, data: payload().data };
      wanted.set(
        plot,
        order.details.map((detail, k) => ({
          ...requestFor(`sweep/${plot}/${detail}`, scene),
          coarse: k === 0,
        })),
      );
    } else {
      wanted.delete(plot);
      shown.delete(plot);
    }
    showCursor(plot, order?.cursor ?? null);
    advance(plot);
  }
  showProgress();
}

export function startSweeps() {
  on("frame", follow);
}
