// Adding and removing jumps. "−" takes the marked one: the last that was touched or added.

import { byId, within } from "../dom.js";
import { items } from "../scene/rules.js";
import { editNow, enqueue, on, state } from "../scene/scene.js";
import { handlesOf } from "./sliders.js";

/** Indices of jumps, the marked one last. @type {number[]} */
let recent = [];
/** How many jumps there were when `recent` was last right. */
let count = 0;
/** The scene's jumps as the query leaves them; the frame may lag behind. @type {string[]} */
let jumps = [];

/** @param {number} index */
export function markJump(index) {
  recent = [...recent.filter((k) => k !== index), index];
  showMark();
}

function showMark() {
  const handles = handlesOf("jumps");
  for (const [k, handle] of handles.entries()) {
    handle.toggleAttribute("data-marked", handles.length > 1 && k === recent.at(-1));
  }
}

/** Edit, and give the index of the jump that came or went. @param {string} action */
async function editJumps(action, value = "") {
  const before = jumps;
  const answer = await editNow(action, value);
  if (!answer || items(answer.jumps).length === before.length) return null;
  jumps = items(answer.jumps);
  count = jumps.length;
  const [fewer, more] = [before, jumps].sort((one, other) => one.length - other.length);
  return more.findIndex((text, k) => text !== fewer[k]);
}

async function add() {
  const added = await editJumps("add-jump");
  if (added !== null) recent = [...recent.map((k) => (k >= added ? k + 1 : k)), added];
}

async function remove() {
  const marked = recent.at(-1);
  const gone = await editJumps("remove-jump", marked === undefined ? "" : `${marked + 1}`);
  if (gone === null) return;
  recent = recent.filter((k) => k !== gone).map((k) => (k > gone ? k - 1 : k));
  // The last handle is about to go, and with the only one "−" is disabled. Neither keeps the focus.
  const handles = handlesOf("jumps");
  const losing = [handles[count], count ? null : byId("remove-jump")];
  if (losing.some((element) => element === document.activeElement)) {
    (handles[count - 1] ?? byId("add-jump")).focus();
  }
}

export function startJumps() {
  byId("add-jump").onclick = () => enqueue(add);
  byId("remove-jump").onclick = () => enqueue(remove);
  byId("jumps-control").addEventListener("focusin", (event) => {
    const handle = within(event, "[role=slider]");
    if (handle) markJump(handlesOf("jumps").indexOf(handle));
  });
  byId("jumps-control").addEventListener("keydown", (event) => {
    if (within(event, "[role=slider]") && /Delete|Backspace/.test(event.key)) enqueue(remove);
  });
  on("open", () => {
    recent = [];
  });
  on("rest", () => {
    if (state.painted !== state.revision) return;
    jumps = items(state.fields.jumps);
    if (jumps.length !== count) recent = [];
    count = jumps.length;
    byId("remove-jump", HTMLButtonElement).disabled = !count;
  });
  on("frame", showMark);
}
