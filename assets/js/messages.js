// Where the page tells the visitor that something was refused, or changed for them.

import { all, byId, setShown, setText } from "./dom.js";

export function notice(text, calm = false) {
  byId("notice").toggleAttribute("data-calm", calm);
  setShown(byId("notice"), Boolean(text));
  setText(byId("notice-text"), text);
}

export function clearComplaint(field) {
  for (const place of all(`[data-complaint~="${field}"]`)) setText(place, "");
  byId(`${field}-input`)?.removeAttribute("aria-invalid");
}

/** For when the whole scene is replaced: every box shows the new one. */
export function clearComplaints() {
  for (const input of all("[data-typing]")) delete input.dataset.typing;
  for (const place of all("[data-complaint]")) {
    place.dataset.complaint.split(" ").forEach(clearComplaint);
  }
}

/** Show a refusal under the control for `field`, and put the caret where it points. */
export function complain(field, message, position) {
  const place = all(`[data-complaint~="${field}"]`).find((p) => p.parentElement.checkVisibility());
  if (!place) return notice(message);
  setText(place, message.replace(`${field}: `, ""));
  const input = byId(`${field}-input`);
  input?.setAttribute("aria-invalid", "true");
  if (Number.isInteger(position) && input === document.activeElement) {
    const start = [...input.value].slice(0, position).join("").length;
    input.setSelectionRange(start, start + 1);
  }
}
