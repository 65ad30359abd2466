// Play and pause. The server says which values a field runs through, and how fast.

import { all, nextAnimationFrame, setAttribute, within } from "../dom.js";
import { post, RequestError } from "../http/client.js";
import { showFieldError } from "../messages.js";
import { hold, isDragging, isHeld, move, on, payload, release, state } from "../scene/scene.js";

// On a slow link the run goes on ahead of the picture, by at most this many values.
const MOST_AHEAD = 8;
// After a wait, the run makes up for no more than this.
const CATCH_UP_MS = 35;

/** @type {{name: string} | null} */
let playing = null;

/** @param {{name: string} | null} run */
function setPlaying(run) {
  playing = run;
  for (const button of all("[data-play]")) {
    setAttribute(button, "aria-pressed", button.dataset.play === run?.name);
  }
  if (run) hold("play");
  else release("play");
}

const stop = () => playing && setPlaying(null);

/** @param {string} name */
async function play(name) {
  const run = { name };
  const current = () => playing === run;
  setPlaying(run);
  try {
    /** @type {Run | null} */
    const plan = await post(`run/${name}`, payload(), current);
    let due = performance.now();
    for (const [k, text] of plan?.texts.entries() ?? []) {
      // Taking another slider only makes the run wait.
      const waits = () => isDragging() || state.edits || state.painted < state.axesRevision;
      const ahead = () => state.revision - state.painted >= MOST_AHEAD;
      let now;
      do now = Number(await nextAnimationFrame());
      while (current() && (now < due || waits() || ahead()));
      if (!current()) return;
      const interval = 1000 * (plan?.seconds[k] ?? 0);
      due = Math.max(due, now - CATCH_UP_MS) + interval;
      move({ [name]: text });
    }
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    showFieldError(name, error.message, null);
  }
  if (current()) stop();
}

export function startPlay() {
  for (const button of all("[data-play]")) {
    const name = button.dataset.play ?? "";
    button.onclick = () => state.painted && (playing?.name === name ? stop() : play(name));
  }
  on("change", () => playing && isHeld(playing.name) && stop());
  on("reset", stop);
  on("open", stop);
  document.addEventListener("focusin", (event) => within(event, "input, textarea") && stop());
  document.addEventListener(
    "click",
    (event) => within(event, "[data-action], #tour-start") && stop(),
  );
}
