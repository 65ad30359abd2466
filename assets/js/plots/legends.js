// A plot's title and legend, in HTML, and the reason if it is empty.

import { fill, make, one, setText } from "../dom.js";

/** @param {[string, string, string]} entry */
function keyEntry([key, kind, name]) {
  const mark = make("span", { className: `swatch ${kind} ${key}` });
  const dashed = kind === "line" || kind === "points";
  mark.style.background = `var(--${dashed ? "stroke" : "colour"}-${key})`;
  if (kind === "faint") mark.style.opacity = "0.4";
  return make("span", {}, mark, name);
}

/** @param {ColourBar} bar */
function colourBar({ stops, ticks }) {
  const bar = make("span", { className: "bar" });
  const colours = stops.map(([at, colour]) => `${colour} ${100 * at}%`);
  bar.style.background = `linear-gradient(90deg, ${colours})`;
  for (const [at, text] of ticks) {
    bar.appendChild(make("span", {}, text)).style.left = `${100 * at}%`;
  }
  return bar;
}

/** @param {HTMLElement} panel @param {Legend} legend @param {boolean} empty */
export function showLegend(panel, { title, note, key, off, bar }, empty) {
  setText(one("h2", panel), title);
  setText(one(".absent", panel), empty ? note : "");
  panel.classList.toggle("empty", empty);
  const remark = empty ? "" : note;
  fill(one(".key", panel), [key, bar, off, remark], () => [
    ...key.map(keyEntry),
    ...(bar ? [colourBar(bar)] : []),
    ...(off ? [make("span", { className: "off" }, `▲ off the chart: ${off}`)] : []),
    ...(remark ? [make("span", { className: "words" }, remark)] : []),
  ]);
}
