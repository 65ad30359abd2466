// Text with formulas. Dash's Markdown component brings Dash's own MathJax, on first use.

import { all, byId, pause } from "../dom.js";

let made = 0;

/** A new id makes a new component. An updated one would keep its old formulas. @param {string} text */
export const markdown = (text) => ({
  namespace: "dash_core_components",
  type: "Markdown",
  props: { id: `markdown-${++made}`, children: text, mathjax: true },
});

/** @param {string} type @param {object} props */
export const element = (type, props) => ({ namespace: "dash_html_components", type, props });

/** What waits to be shown again with its formulas, by id. @type {Map<string, Array<object | string>>} */
const waiting = new Map();

const isLoaded = () => Boolean(/** @type {any} */ (window).MathJax?.typeset);

/** @param {string} id @param {unknown} children */
const put = (id, children) => dash_clientside.set_props(id, { children });

/** A component throws if it is replaced while it waits for MathJax, so one that stays loads it. */
async function load() {
  put("math-loader", markdown("$x$"));
  while (!isLoaded()) await pause(50);
  for (const [id, children] of waiting) put(id, children);
  waiting.clear();
}

// MathJax makes each formula a tab stop, for a menu that this page does not need.
const formulas = new MutationObserver(() => {
  for (const formula of all("mjx-container[tabindex]")) formula.removeAttribute("tabindex");
});

/** @param {string} id @param {Array<object | string>} children */
export function render(id, children) {
  formulas.observe(byId(id), { childList: true, subtree: true, attributeFilter: ["tabindex"] });
  if (isLoaded() && !waiting.size) return put(id, children);
  if (!waiting.size) load();
  waiting.set(id, children);
  /** @param {string} _ @param {any} value */
  const plain = (_, value) =>
    value?.mathjax ? { ...value, id: `plain-${value.id}`, mathjax: false } : value;
  put(id, JSON.parse(JSON.stringify(children, plain)));
}
