// The fields' ranges and rules, which the server declares. Importing this waits for Dash to
// render the layout.

import { pause } from "../dom.js";

let page = document.getElementById("page");
while (!page) {
  await pause(10);
  page = document.getElementById("page");
}

/** @type {Rules} */
export const rules = JSON.parse(page.dataset.rules ?? "");

/** @param {string} text */
export const numberOf = (text) => (text === "inf" ? Infinity : Number(text));

/** The items of a list with commas. @param {string | undefined} text */
export const items = (text) => (text ? text.split(",") : []);

/** The index of the stop nearest to a value. @param {Stops} stops @param {number} value */
export function nearestStop({ texts, log }, value) {
  const above = texts.findIndex((text) => numberOf(text) >= value);
  if (above <= 0) return above < 0 ? texts.length - 1 : 0;
  const [low, high] = [numberOf(texts[above - 1]), numberOf(texts[above])];
  if (value === high) return above;
  return value < (log ? Math.sqrt(low * high) : (low + high) / 2) ? above - 1 : above;
}
