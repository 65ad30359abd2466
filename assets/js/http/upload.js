// Uploads a table, gzipped, with a progress report. It times out only if it stalls.

import { API, RequestError, throwForStatus, UNREACHABLE, withRetries } from "./client.js";

const STALL_MS = 60_000;
// The server gives up on a table before this, and the last bytes may still be in a buffer.
const ANSWER_MS = 180_000;
// A link or a proxy that drops this upload so many times would drop it for ever.
const MOST_FAILURES = 4;
const TOO_LARGE = 413;

/** The table was not read, but sending it again may succeed. */
export class UploadInterrupted extends RequestError {
  /** @param {string} error */
  constructor(error) {
    super({ error });
  }
}

/** @typedef {{body: Blob, gzip: boolean}} UploadBody */
/** @typedef {(text: string, share: number | null) => void} ProgressListener */

/** @param {number} bytes */
export const megabytes = (bytes) => `${Number((bytes / 2 ** 20).toFixed(2))} MB`;

/**
 * A copy of a file, which stays readable if the file changes on disk.
 * @param {Blob} content @returns {Promise<UploadBody>}
 */
export async function pack(content) {
  const plain = new Blob([await content.arrayBuffer()]);
  if (typeof CompressionStream === "undefined") return { body: plain, gzip: false };
  const stream = plain.stream().pipeThrough(new CompressionStream("gzip"));
  const packed = new Blob([await new Response(stream).arrayBuffer()]);
  return packed.size < plain.size ? { body: packed, gzip: true } : { body: plain, gzip: false };
}

/**
 * One request. `fetch` cannot tell how much of its body has gone.
 * @param {string} choices @param {UploadBody} uploadBody
 * @param {ProgressListener} report @param {AbortSignal} signal
 * @returns {Promise<XMLHttpRequest>}
 */
function transmit(choices, { body, gzip }, report, signal) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    let timer = 0;
    /** @param {number} ms @param {string} message */
    function allow(ms, message) {
      clearTimeout(timer);
      timer = setTimeout(() => {
        reject(new UploadInterrupted(message));
        abort();
      }, ms);
    }
    /** @param {number} sent */
    function moved(sent) {
      const size = `${megabytes(sent)} of ${megabytes(body.size)}${gzip ? ", compressed" : ""}`;
      report(`Sent ${size}`, sent / body.size || 0);
      allow(STALL_MS, "Nothing of the table has moved for a minute; check the connection.");
    }
    request.upload.onprogress = ({ loaded }) => moved(loaded);
    request.upload.onload = () => {
      report("Reading…", null);
      allow(ANSWER_MS, "The server gave no answer in three minutes.");
    };
    request.onloadend = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
      resolve(request);
    };
    signal.addEventListener("abort", abort);
    request.open("POST", new URL("table", API));
    // Not in the address, from where a sheet's name would reach a proxy's log.
    request.setRequestHeader("Table-Options", choices);
    request.responseType = "json";
    if (gzip) request.setRequestHeader("Content-Encoding", "gzip");
    moved(0);
    request.send(body);
  });
}

/**
 * Gives null once `signal` is aborted, and throws a RequestError if the table cannot be read.
 * @param {UploadBody} uploadBody @param {string} choices A query string.
 * @param {ProgressListener} report @param {AbortSignal} signal
 * @returns {Promise<TablePreview | null>}
 */
export function upload(uploadBody, choices, report, signal) {
  let failures = 0;
  let waiting = "";
  /** @type {ProgressListener} */
  const tell = (text, share) => report(`${waiting}${text}`, share);
  async function attempt() {
    const { status, response } = await transmit(choices, uploadBody, tell, signal);
    if (signal.aborted) return null;
    if (status === 200 && response) return response;
    if (status === TOO_LARGE && !response?.error) {
      throw new RequestError({
        error: "This host takes no file so large; keep fewer rows or columns.",
      });
    }
    if (response?.busy) waiting = "The server is busy; trying again. ";
    else if (!UNREACHABLE.includes(status)) throwForStatus(status, response);
    else if (++failures < MOST_FAILURES) waiting = "The connection failed; trying again. ";
    else throw new UploadInterrupted("The table did not reach the server; check the connection.");
    tell("", null);
    throwForStatus(status, response);
  }
  return withRetries(attempt, () => !signal.aborted);
}
