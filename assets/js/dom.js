// Small DOM helpers. They write only what differs, so that a frame costs no needless layout.
// Text always goes in as text, never as markup.

export const byId = (id) => document.getElementById(id);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Set an attribute, or remove it if the value is null. */
export function setAttribute(element, name, value) {
  if (value === null) element.removeAttribute(name);
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

export const setShown = (element, shown) => setAttribute(element, "hidden", shown ? null : "");

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const built = new WeakMap();

/** Rebuild an element's children from `content`, if that has changed. */
export function fill(element, content, build) {
  const signature = JSON.stringify(content);
  if (built.get(element) === signature) return;
  built.set(element, signature);
  element.replaceChildren(...build(content));
}

export const tableRow = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));

export const options = (labels, first = 0) => labels.map((text, k) => new Option(text, k + first));

export function download(name, href) {
  make("a", { href, download: name }).click();
}

export function downloadText(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  download(name, href);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
