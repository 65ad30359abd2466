// Small DOM helpers. They write only what differs, so that a frame costs no needless layout.
// Text always goes in as text, never as markup.

/**
 * @template {HTMLElement} [E=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [root]
 * @param {new () => E} [_kind] The class of the element, for the type checker.
 * @returns {E}
 */
export function one(selector, root = document, _kind = undefined) {
  const element = root.querySelector(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return /** @type {E} */ (element);
}

/**
 * @template {HTMLElement} [E=HTMLElement]
 * @param {string} id
 * @param {new () => E} [kind]
 */
export const byId = (id, kind = undefined) => one(`#${id}`, document, kind);

/**
 * @template {HTMLElement} [E=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [root]
 * @param {new () => E} [_kind]
 */
export const all = (selector, root = document, _kind = undefined) =>
  /** @type {E[]} */ ([...root.querySelectorAll(selector)]);

/** The element that an event happened on or in. @param {Event} event @param {string} selector */
export const within = ({ target }, selector) =>
  /** @type {HTMLElement | null} */ (target instanceof Element ? target.closest(selector) : null);

/** @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent === text) return;
  // Changing a text node is cheaper to lay out than replacing it.
  if (text && element.childNodes.length === 1 && element.firstChild instanceof Text) {
    element.firstChild.data = text;
  } else element.textContent = text;
}

/**
 * Set an attribute, or remove it if the value is null.
 * @param {Element} element @param {string} name @param {string | number | boolean | null} value
 */
export function setAttribute(element, name, value) {
  if (value === null) element.removeAttribute(name);
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** @param {Element} element @param {unknown} shown */
export const setShown = (element, shown) => element.toggleAttribute("hidden", !shown);

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} [properties]
 * @param {...(Node | string)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @type {WeakMap<Element, string>} */
const built = new WeakMap();

/**
 * Rebuild an element's children, if the `content` that they show has changed.
 * @param {Element} element @param {unknown} content @param {() => Array<Node | string>} build
 */
export function fill(element, content, build) {
  const signature = JSON.stringify(content);
  if (built.get(element) === signature) return;
  built.set(element, signature);
  element.replaceChildren(...build());
}

/** @param {"td" | "th"} tag @param {string[]} cells */
export const tableRow = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));

/** @param {string[]} labels */
export const options = (labels, first = 0) =>
  labels.map((text, k) => new Option(text, String(k + first)));

/** @param {string} name @param {string} href */
export function download(name, href) {
  make("a", { href, download: name }).click();
}

/** @param {string} name @param {string} text @param {string} type */
export function downloadText(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  download(name, href);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const nextAnimationFrame = () => new Promise(requestAnimationFrame);
