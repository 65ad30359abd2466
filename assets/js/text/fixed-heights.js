// Prevents layout shift during a drag. Texts change with every frame, so their boxes are pinned to
// their heights until the drag ends.

import { all } from "../dom.js";
import { isHeld, on, state } from "../scene/scene.js";

const TEXT_BOXES = "#summary, #tour, #tally, #diagnosis, #verdict, .panel > .heading, .tools";

/** @type {HTMLElement[]} */
let pinned = [];

function pin() {
  if (pinned.length) return;
  pinned = all(TEXT_BOXES).filter((element) => element.offsetWidth);
  const heights = pinned.map((element) => element.getBoundingClientRect().height);
  for (const [k, { style }] of pinned.entries()) {
    Object.assign(style, { height: `${heights[k]}px`, contain: "strict" });
  }
}

function unpin() {
  for (const { style } of pinned) Object.assign(style, { height: "", contain: "" });
  pinned = [];
}

export function startFixedHeights() {
  on("change", () => {
    if (isHeld()) pin();
    else if (state.painted === state.revision) unpin();
  });
  // Play goes on while the visitor changes the view or the size of type.
  on("rest", unpin);
  on("frame", () => isHeld() && pin());
}
