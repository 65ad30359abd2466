// Frames and sweeps, which depend on the scene alone and so are asked for only once.
//
// A scene without a table is named in the address, for the browser's cache and a proxy's. This
// tab also remembers its last answers, a table's too, and has those without any wait.

import { persist, send } from "../http/client.js";
import { prefersDark } from "../scene/theme.js";

// This file is served at assets/<release>/js/requests/.
const RELEASE = new URL(import.meta.url).pathname.split("/").at(-4);
// Servers and proxies refuse addresses of some 8,000 characters, which a formula can reach.
const LONGEST_ADDRESS = 4000;
const MOST_BYTES = 40 * 2 ** 20;

/** @typedef {{route: string, body: object | null, key: string}} Question */

/** The least recently used first. @type {Map<string, {answer: any, bytes: number}>} */
const remembered = new Map();
let rememberedBytes = 0;

/** @type {WeakMap<Dataset, number>} */
const tableNumbers = new WeakMap();
let tables = 0;

/** @param {string} path @param {Scene} scene @returns {Question} */
export function question(path, { query, data }) {
  const dark = prefersDark();
  const names = new URLSearchParams(dark ? { ...query, dark: "1" } : query);
  names.sort();
  const route = `${RELEASE}/${path}`;
  const address = `${route}?${names}`;
  if (!data && address.length <= LONGEST_ADDRESS)
    return { route: address, body: null, key: address };
  if (data && !tableNumbers.has(data)) tableNumbers.set(data, ++tables);
  return {
    route,
    body: { query, data, dark },
    key: `${address}#${data && tableNumbers.get(data)}`,
  };
}

/** The answer, if this tab has it. @param {Question} question */
export function recall({ key }) {
  const entry = remembered.get(key);
  if (!entry) return undefined;
  remembered.delete(key);
  remembered.set(key, entry);
  return entry.answer;
}

/**
 * Gives null if the answer stops being wanted while the server is busy or away.
 * @param {Question} question @param {() => boolean} wanted @param {AbortSignal} [signal]
 */
export async function ask({ route, body, key }, wanted, signal) {
  const reply = await persist(() => send(route, body, signal), wanted);
  if (reply && !remembered.has(key)) {
    remembered.set(key, reply);
    rememberedBytes += reply.bytes;
    for (const [oldest, { bytes }] of remembered) {
      if (rememberedBytes <= MOST_BYTES) break;
      remembered.delete(oldest);
      rememberedBytes -= bytes;
    }
  }
  return reply;
}
