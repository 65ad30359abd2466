// The card of the guided tour.

import { byId, fill, make, setShown, setText, within } from "../dom.js";
import { change, editNow, enqueue, on, open, payload, state } from "../scene/scene.js";
import { element, markdown, render } from "./typeset.js";

/** From the last frame at rest. @type {TourCard | null} */
let card = null;
/** @type {string | undefined} */
let shownText;

/** The buttons under the text. @param {TourCard} card @param {boolean} strayed */
function extras({ step, things_to_try }, strayed) {
  const { answer } = state.fields;
  const back = {
    id: "tour-restore",
    children: "Put the step back",
    "data-action": answer ? "answer" : "step",
    "data-value": answer || `${step}`,
  };
  const tries = Object.keys(things_to_try).map((label) => ({ children: label, "data-try": label }));
  const children = (strayed ? [back] : tries).map((props) => element("Button", props));
  return children.length ? [element("Div", { id: "tour-extras", children })] : [];
}

/** @param {TourCard} card @param {boolean} strayed */
function showCard(card, strayed) {
  const { step, steps, title } = card;
  const choices = strayed ? [] : card.choices;
  const following = document.activeElement?.closest("#tour, #tour-start");
  setText(byId("tour-title"), `${step} of ${steps} · ${title}`);
  render("tour-text", [
    markdown(strayed ? card.strayed_text : card.text),
    ...extras(card, strayed),
  ]);
  fill(byId("tour-choices"), choices, () =>
    choices.map((choice, k) => {
      const button = make("button", { type: "button" }, choice);
      Object.assign(button.dataset, { action: "answer", value: k + 1 });
      return button;
    }),
  );
  const more = !strayed && card.follow_up;
  setText(byId("tour-more"), card.follow_up);
  setShown(byId("tour-more"), more);
  Object.assign(byId("tour-back"), { disabled: step === 1 }).dataset.value = `${step - 1}`;
  Object.assign(byId("tour-next"), { disabled: step === steps }).dataset.value = `${step + 1}`;
  byId("tour-next").classList.toggle("primary", !choices.length && !more);
  // The button just pressed may be gone, and the keyboard needs somewhere to go on from.
  const next = more ? "tour-more" : "tour-next";
  if (following) byId(choices.length || step === steps ? "tour-title" : next).focus();
}

/** @param {Frame} frame */
function showTour({ resting, readouts: { strayed } }) {
  if (resting) {
    card = resting.tour;
    setShown(byId("tour"), card);
    byId("page").toggleAttribute("data-touring", Boolean(card));
    byId("page").toggleAttribute("data-asking", Boolean(card?.choices.length) && !strayed);
  }
  const text = card ? `${card.text} ${strayed}` : undefined;
  if (text === shownText) return;
  shownText = text;
  if (card) showCard(card, strayed);
}

async function start() {
  if (!state.query.tour) state.before = payload();
  await editNow("step", "1");
}

/** The query in the theme and the size of type that the visitor has now. @param {Query} query */
function withCurrentLook({ theme, present, ...setting }) {
  const look = Object.entries(state.query).filter(
    ([name]) => name === "theme" || name === "present",
  );
  return { ...setting, ...Object.fromEntries(look) };
}

/** Back to the visitor's own scene. */
function close() {
  if (!state.before) return change({ tour: null, answer: null });
  open({ query: withCurrentLook(state.before.query), data: state.before.data });
}

/** The tour stays open, so that the next thing can be tried too. @param {MouseEvent} event */
function tryOut(event) {
  const query = card?.things_to_try[within(event, "[data-try]")?.dataset.try ?? ""];
  if (!query) return;
  const { v, tour } = state.query;
  open({ query: withCurrentLook({ ...query, v, tour }), data: null, before: state.before });
}

export function startTour() {
  on("frame", showTour);
  byId("tour-start").onclick = () => state.painted && enqueue(start);
  byId("tour-close").onclick = close;
  byId("tour-text").addEventListener("click", tryOut);
}
