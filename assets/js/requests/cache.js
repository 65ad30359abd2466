// Requests for frames and sweeps, with an LRU cache of the responses.
//
// A response depends on the scene alone. Without a table the scene goes in the URL of a GET, so
// the browser and a proxy can cache it too. A table goes by POST, and is cached only here.

import { send, withRetries } from "../http/client.js";
import { prefersDark } from "../scene/theme.js";

// This file is served at assets/<release>/js/requests/.
const RELEASE = new URL(import.meta.url).pathname.split("/").at(-4);
// Servers and proxies refuse addresses of some 8,000 characters, which a formula can reach.
const LONGEST_ADDRESS = 4000;
const MOST_BYTES = 40 * 2 ** 20;

/** @typedef {{route: string, body: object | null, key: string}} PictureRequest */

/** The least recently used first. @type {Map<string, {answer: any, bytes: number}>} */
const cache = new Map();
let cachedBytes = 0;

/** @type {WeakMap<Dataset, number>} */
const tableNumbers = new WeakMap();
let tables = 0;

/** @param {string} path @param {Scene} scene @returns {PictureRequest} */
export function requestFor(path, { query, data }) {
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

/** The answer, if this tab has it. @param {PictureRequest} request */
export function cached({ key }) {
  const entry = cache.get(key);
  if (!entry) return undefined;
  cache.delete(key);
  cache.set(key, entry);
  return entry.answer;
}

/**
 * Gives null if the answer stops being wanted while the server is busy or away.
 * @param {PictureRequest} request @param {() => boolean} wanted @param {AbortSignal} [signal]
 */
export async function fetchAndCache({ route, body, key }, wanted, signal) {
  const reply = await withRetries(() => send(route, body, signal), wanted);
  if (reply && !cache.has(key)) {
    cache.set(key, reply);
    cachedBytes += reply.bytes;
    for (const [oldest, { bytes }] of cache) {
      if (cachedBytes <= MOST_BYTES) break;
      cache.delete(oldest);
      cachedBytes -= bytes;
    }
  }
  return reply;
}
