// Messages to the visitor: the notice bar, and validation errors under their fields.

import { all, byId, setShown, setText } from "./dom.js";

/** @param {string} text */
export function notice(text, calm = false) {
  byId("notice").toggleAttribute("data-calm", calm);
  setShown(byId("notice"), text);
  setText(byId("notice-text"), text);
}

/** An informative notice describes the last change, so the next change clears it. */
export const clearInfoNotice = () => byId("notice").hasAttribute("data-calm") && notice("");

/** @param {string | null} field */
const inputOf = (field) => document.getElementById(`${field}-input`);

/** @param {string} field */
export function clearFieldError(field) {
  for (const place of all(`[data-complaint~="${field}"]`)) setText(place, "");
  inputOf(field)?.removeAttribute("aria-invalid");
}

/** For when the whole scene is replaced: every box shows the new one. */
export function clearFieldErrors() {
  for (const input of all("[data-typing]")) delete input.dataset.typing;
  for (const place of all("[data-complaint]")) {
    place.dataset.complaint?.split(" ").forEach(clearFieldError);
  }
}

/** @param {HTMLElement} element */
const isVisible = (element) =>
  element.getClientRects().length > 0 && !element.closest("details:not([open])");

/**
 * Show a refusal under the control for `field`, and put the caret where it points.
 * @param {string | null} field @param {string} message @param {number | null} position
 */
export function showFieldError(field, message, position) {
  const place = all(`[data-complaint~="${field}"]`).find(isVisible);
  if (!place) return notice(message);
  setText(place, message.replace(`${field}: `, ""));
  const input = /** @type {HTMLInputElement | null} */ (inputOf(field));
  input?.setAttribute("aria-invalid", "true");
  if (position !== null && input && input === document.activeElement) {
    const start = [...input.value].slice(0, position).join("").length;
    input.setSelectionRange(start, start + 1);
  }
}
