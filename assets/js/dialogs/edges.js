// "Find jumps" and "Find kinks", and the list of edges, whose ticks are the scene's cuts.

import { all, byId, make, setShown } from "../dom.js";
import { post, RequestError } from "../http/client.js";
import { clearFieldError, notice, showFieldError } from "../messages.js";
import { items, rules } from "../scene/rules.js";
import { change, enqueue, on, payload, state } from "../scene/scene.js";

/** The fields that the edges depend on, besides a table and a function's own breakpoints. */
const SOURCE = ["function", "formula", "domain", "logx", "logy"];

/**
 * What the list was found for, and its fronts from the tallest down.
 * @type {{source: string, data: Dataset | null, pinned: string | null, fronts: string[]} | null}
 */
let listed = null;

/** The query leaves out the jumps while they are a function's own. */
const cuts = () => items(state.query.jumps ?? state.fields.jumps);
const source = () => JSON.stringify(SOURCE.map((name) => state.query[name]));
const ticks = () => all("input", byId("edge-list"), HTMLInputElement);

/** @param {string[]} texts @returns {Node[]} */
const spans = (...texts) => texts.map((text) => make("span", {}, text));

/** @param {EdgeRow} edge */
function row({ kind, cut, place, height }) {
  const tick = document.createElement("input");
  Object.assign(tick, { type: "checkbox", value: cut });
  return make("label", {}, tick, ...spans(place, kind === "near" ? "near jump" : kind, height));
}

/** @param {string} title @param {EdgeRow[]} edges */
function group(title, edges) {
  const heads = spans(`${title}: ${edges.length}`, "height (of the range)");
  const legend = make("legend", { className: "hint" }, ...heads);
  return edges.length ? [make("fieldset", {}, legend, ...edges.map(row))] : [];
}

/** @param {boolean} kinks */
async function find(kinks) {
  const asked = { source: source(), data: payload().data };
  clearFieldError("edges");
  notice(`Looking for ${kinks ? "jumps and kinks" : "jumps"}…`, true);
  try {
    /** @type {Findings} */
    const { changes, pinned, remark, found, offered } = await post("edges", {
      ...payload(),
      kinks,
    });
    if (asked.source !== source() || asked.data !== payload().data) return notice("");
    const fronts = offered.filter(({ kind }) => kind === "front").sort((a, b) => b.share - a.share);
    listed = { ...asked, pinned, fronts: fronts.map(({ cut }) => cut) };
    byId("edge-list").replaceChildren(...group("Found", found), ...group("Offered", offered));
    byId("edges", HTMLDetailsElement).open = true;
    change(changes);
    notice(remark, true);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    notice("");
    showFieldError("edges", error.message, null);
  }
}

/** As many as the page allows, from the first on. @param {string[]} places */
function cutAt(places) {
  const most = rules.most_jumps;
  const jumps = places.slice(0, most).join(",");
  clearFieldError("edges");
  if (places.length > most) {
    showFieldError("edges", `The page allows ${most} cuts; untick one to make room.`, null);
  }
  change(listed?.pinned ? { jumps, pinned: listed.pinned } : { jumps });
}

function showList() {
  if (state.painted !== state.revision) return;
  const { jumps, pinned } = state.fields;
  const current =
    listed?.source === source() &&
    listed.data === payload().data &&
    (!listed.pinned || listed.pinned === (pinned || jumps || "none"));
  setShown(byId("edges"), current && ticks().length);
  const uncut = listed?.fronts.some((x) => !items(jumps).includes(x));
  setShown(byId("accept-fronts"), current && uncut && items(jumps).length < rules.most_jumps);
  if (!current) clearFieldError("edges");
  for (const tick of ticks()) tick.checked = items(jumps).includes(tick.value);
}

export function startEdges() {
  byId("find-jumps").onclick = () => enqueue(() => find(false));
  byId("find-kinks").onclick = () => enqueue(() => find(true));
  byId("edge-list").onchange = ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    const others = cuts().filter((x) => x !== target.value);
    cutAt(target.checked ? [...others, target.value] : others);
  };
  byId("accept-fronts").onclick = () => cutAt([...new Set([...cuts(), ...(listed?.fronts ?? [])])]);
  on("rest", showList);
}
