// The table and the recommendation of the Compare view.

import { all, byId, setShown, setText } from "../dom.js";
import { change } from "../scene/scene.js";
import { setCell } from "./readouts.js";

const BLANK = { text: "", value: "" };

/** @param {SweptPicture} picture */
export function showComparison({ comparison, legend }) {
  const { rows = {}, best = null, show = {}, reason = legend.note, kind = "" } = comparison ?? {};
  setText(byId("compare-kind"), kind);
  setText(byId("recommendation"), reason);
  for (const line of all("#compare tbody tr")) {
    const name = line.id.replace("compare-", "");
    const row = rows[name] ?? { constant: BLANK, error: BLANK, note: comparison ? "…" : "" };
    setCell(`compare-lambda-${name}`, row.constant);
    setCell(`compare-error-${name}`, row.error);
    setText(byId(`compare-note-${name}`), row.note);
    line.classList.toggle("best", name === best);
  }
  const button = byId("show-best");
  setText(button, "Show it");
  setShown(button, best);
  button.onclick = () => change(show);
}
