// Play and pause on n and κ.

import { all, setAttribute } from "./dom.js";
import { change, handIsDown, hold, isHeld, on, release, state } from "./scene.js";
import { SLIDERS } from "./sliders.js";

const RUNS = {
  n: { first: 3, last: 200, step: 1, ms: 220 },
  kappa: { first: -1, last: 15.1, step: 0.1, ms: 70 },
};

let playing = null;
let timer = null;

function play(name) {
  clearInterval(timer);
  playing = name;
  for (const button of all("[data-play]")) {
    setAttribute(button, "aria-pressed", button.dataset.play === name);
  }
  if (!name) return release("play");
  const { first, last, step, ms } = RUNS[name];
  const slider = SLIDERS[name];
  hold("play");
  if (slider.position(state.frame) >= last) change(slider.changes(first));
  timer = setInterval(() => {
    // Taking this slider ends the run. Holding anything else only makes it wait.
    if (isHeld(name) || (name === "n" && state.query.function === "data")) return play(null);
    if (handIsDown() || state.edits || state.frame.revision !== state.revision) return;
    const position = slider.position(state.frame);
    if (position >= last) play(null);
    else change(slider.changes(position + step));
  }, ms);
}

export function startPlay() {
  for (const button of all("[data-play]")) {
    const name = button.dataset.play;
    button.onclick = () => state.frame && play(playing === name ? null : name);
  }
  on("change", () => playing && isHeld(playing) && play(null));
  document.addEventListener("focusin", ({ target }) => target.matches("input, textarea") && play(null));
  on("open", () => play(null));
  document.addEventListener("click", ({ target }) => target.closest("[data-action]") && play(null));
}
