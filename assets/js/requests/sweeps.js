// The plots that take long. Each is fetched apart: first coarse, and then in full.

import { byId, setShown } from "../dom.js";
import { Refusal } from "../http/client.js";
import { panelOf, showCursor, showPicture } from "../plots/plots.js";
import { isHeld, on, payload } from "../scene/scene.js";
import { showComparison } from "../text/comparison.js";
import { ask, question, recall } from "./cache.js";

/** @typedef {import("./cache.js").Question & {coarse: boolean}} Question */

/** By plot: a question for each detail that the scene calls for. @type {Map<string, Question[]>} */
const wanted = new Map();
/** By plot: the key of the answer on show. @type {Map<string, string>} */
const shown = new Map();
/** @type {Map<string, Question & {stopper: AbortController}>} */
const underWay = new Map();
let onProgress = () => {};

/** How many of a plot's details have been shown. @param {string} plot */
const reached = (plot) =>
  (wanted.get(plot) ?? []).findIndex(({ key }) => key === shown.get(plot)) + 1;

/** @param {string} plot @param {{key: string}} about */
const isWanted = (plot, about) => wanted.get(plot)?.some(({ key }) => key === about.key);

export const isSweeping = () => [...wanted].some(([plot, all]) => reached(plot) < all.length);

/** @param {() => void} listener */
export function whenSwept(listener) {
  onProgress = listener;
}

/** @param {string} plot @param {Question} about @param {SweptPicture} picture */
function show(plot, about, picture) {
  shown.set(plot, about.key);
  showPicture(plot, picture);
  if (panelOf(plot).matches(".compare")) showComparison(picture);
}

/** Show the finest picture at hand, and ask for the next. @param {string} plot */
function advance(plot) {
  const questions = wanted.get(plot) ?? [];
  const known = questions.slice(reached(plot)).filter(recall).at(-1);
  const done = known ? questions.indexOf(known) + 1 : reached(plot);
  const running = underWay.get(plot);
  // While the hand moves, a coarse picture is let finish: the next would be as soon outdated.
  if (running && !(isHeld() && running.coarse) && !isWanted(plot, running)) running.stopper.abort();
  // The server starts on the next picture while this one is drawn.
  const next = questions[done];
  if (next && !running && !(isHeld() && done)) fetchPicture(plot, next);
  if (known) show(plot, known, recall(known));
  // Compare's table and recommendation come with its plot, and are as old.
  const part = panelOf(plot).closest("#compare") ?? panelOf(plot);
  part.classList.toggle("outdated", Boolean(next) && !reached(plot));
}

/** @param {string} plot @param {Question} about */
async function fetchPicture(plot, about) {
  const stopper = new AbortController();
  underWay.set(plot, { ...about, stopper });
  try {
    const reply = await ask(about, () => !stopper.signal.aborted, stopper.signal);
    // An outdated picture is still nearer the truth than the one before it.
    if (reply && !isWanted(plot, about) && wanted.has(plot) && !reached(plot)) {
      show(plot, about, reply.answer);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const questions = wanted.get(plot) ?? [];
    const legend = { title: "", note: error.message, key: [], off: "" };
    if (isWanted(plot, about)) {
      show(plot, questions[questions.length - 1], { legend });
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
          ...question(`sweep/${plot}/${detail}`, scene),
          coarse: k < order.details.length - 1,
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
