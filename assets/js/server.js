// Requests to the server, and patience when it is away.

import { byId, setText } from "./dom.js";
import { decode } from "./wire.js";

const API = new URL("../../../_api/", import.meta.url);
const AWAY = [502, 503, 504];

/** The server's answer was no. `field` and `position` say where, if it knows. */
export class Refusal extends Error {
  constructor(status, { error, field, position }) {
    super(error);
    Object.assign(this, { status, field, position });
  }
}

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function attempt(route, body) {
  const raw = body instanceof Blob;
  const response = await fetch(new URL(route, API), {
    method: "POST",
    headers: { "Content-Type": raw ? "application/octet-stream" : "application/json" },
    body: raw ? body : JSON.stringify(body),
    signal: AbortSignal.timeout(60_000),
  });
  if (AWAY.includes(response.status)) throw new Error(response.statusText);
  if (!response.ok) {
    const otherwise = { error: `The server answered ${response.status} ${response.statusText}.` };
    throw new Refusal(response.status, await response.json().catch(() => otherwise));
  }
  if (response.headers.get("Content-Type") !== "application/octet-stream") return response.json();
  const ms = Number(response.headers.get("Server-Timing")?.match(/frame;dur=([\d.]+)/)?.[1] ?? 0);
  return { ...decode(await response.arrayBuffer()), ms };
}

/** Keeps trying while the server is away. Gives null if the answer stops being `wanted`. */
export async function post(route, body, wanted = () => true) {
  for (let wait = 150; ; wait = Math.min(2 * wait, 1500)) {
    try {
      const answer = await attempt(route, body);
      setText(byId("connection"), "");
      return answer;
    } catch (error) {
      const refused = error instanceof Refusal;
      setText(byId("connection"), refused ? "" : "Reconnecting to the server… Your scene is kept.");
      if (refused) throw error;
    }
    await pause(wait);
    if (!wanted()) return null;
  }
}
