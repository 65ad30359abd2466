// Words change with every frame of a drag. Their boxes keep their heights meanwhile, so that no
// plot is resized and no slider slips from under the hand.

import { all } from "../dom.js";
import { isHeld, on, state } from "../scene/scene.js";

const WORDY = "#summary, #tour, #tally, #diagnosis, #about, #verdict, .panel > .heading, .tools";

/** @type {HTMLElement[]} */
let pinned = [];

function pin() {
  if (pinned.length) return;
  pinned = all(WORDY).filter((element) => element.offsetWidth);
  const heights = pinned.map((element) => element.getBoundingClientRect().height);
  for (const [k, { style }] of pinned.entries()) {
    Object.assign(style, { height: `${heights[k]}px`, contain: "strict" });
  }
}

function unpin() {
  for (const { style } of pinned) Object.assign(style, { height: "", contain: "" });
  pinned = [];
}

export function startSteady() {
  on("change", () => {
    if (isHeld()) pin();
    else if (state.painted === state.revision) unpin();
  });
  // Play goes on while the visitor changes the view or the size of type.
  on("rest", unpin);
  on("frame", () => isHeld() && pin());
}
