// HTTP requests to the API, retried with backoff while the server is busy or unreachable.

import { byId, pause, setText } from "../dom.js";
import { decode } from "./wire.js";

// This file is served at assets/<release>/js/http/, below the page.
export const API = new URL("../../../../_api/", import.meta.url);
// What a browser or a proxy reports when the server is out of reach.
export const UNREACHABLE = [0, 502, 503, 504];
// The server gives up on a computation before this.
const TIMEOUT_MS = 120_000;
const FIRST_WAIT_MS = 150;
const LONGEST_WAIT_MS = 1500;

/** The server rejected the request, so a retry would not help. */
export class RequestError extends Error {
  /** @param {{error: string, field?: string | null, position?: number | null}} reason */
  constructor({ error, field = null, position = null }) {
    super(error);
    this.field = field;
    this.position = position;
  }
}

/** The server cannot answer now, and the message says why. */
class ServerBusy extends Error {}

/**
 * Throws the error that fits an HTTP status other than 200.
 * @param {number} status @param {any} reason Its JSON, if it has any.
 * @returns {never}
 */
export function throwForStatus(status, reason) {
  if (reason?.busy)
    throw new ServerBusy("The server is busy with long computations. Waiting for a turn…");
  if (UNREACHABLE.includes(status)) throw new Error(`The server answered ${status}.`);
  throw new RequestError(reason?.error ? reason : { error: `The server answered ${status}.` });
}

/**
 * Keeps trying while the server is busy or away. Gives null if the answer stops being `wanted`.
 * @template T
 * @param {() => Promise<T>} attempt @param {() => boolean} wanted
 */
export async function withRetries(attempt, wanted) {
  const banner = byId("connection");
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    try {
      const answer = await attempt();
      setText(banner, "");
      return answer;
    } catch (error) {
      if (error instanceof RequestError) {
        setText(banner, "");
        throw error;
      }
      if (!wanted()) return null;
      const away = "Reconnecting to the server… Your scene is kept.";
      setText(banner, error instanceof ServerBusy ? error.message : away);
    }
    // Jitter, so that a class that was refused together does not retry together.
    await pause(wait * (1 + Math.random()));
    if (!wanted()) {
      setText(banner, "");
      return null;
    }
  }
}

/** @param {ArrayBuffer | null} buffer */
function parsed(buffer) {
  try {
    return JSON.parse(new TextDecoder().decode(buffer ?? undefined));
  } catch {
    return null;
  }
}

/**
 * One request: a POST of `body` if there is one. `ms` is the server's own time. With `fetch` an
 * answer comes in several steps, and during a drag each waits for a refresh of the screen.
 * @param {string} route @param {object | null} body @param {AbortSignal} [signal]
 * @returns {Promise<{answer: any, bytes: number, ms: number}>}
 */
export async function send(route, body, signal) {
  const request = new XMLHttpRequest();
  request.open(body ? "POST" : "GET", API + route);
  Object.assign(request, { responseType: "arraybuffer", timeout: TIMEOUT_MS });
  if (body) request.setRequestHeader("Content-Type", "application/json");
  signal?.addEventListener("abort", () => request.abort());
  await new Promise((resolve, reject) => {
    request.onloadend = resolve;
    request.ontimeout = () =>
      reject(new RequestError({ error: "The server gave no answer in time." }));
    request.send(body && JSON.stringify(body));
  });
  const { status, response } = request;
  if (status !== 200) throwForStatus(status, parsed(response));
  const ms = Number(request.getResponseHeader("Server-Timing")?.match(/dur=([\d.]+)/)?.[1] ?? 0);
  const binary = request.getResponseHeader("Content-Type") === "application/octet-stream";
  const answer = binary ? decode(response) : parsed(response);
  if (!answer) throw new Error("The answer was cut short.");
  return { answer, bytes: response.byteLength, ms };
}

/** @param {string} route @param {object} body @returns {Promise<any>} */
export async function post(route, body, wanted = () => true) {
  return (await withRetries(() => send(route, body), wanted))?.answer ?? null;
}
