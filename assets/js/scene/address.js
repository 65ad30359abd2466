// Keeps the scene in the URL and in the browser's history.
//
// Safari throws after 100 history writes in 10 seconds, and some versions in 30. So writes are
// rate-limited, pending ones are merged, and a failed one is retried.

const BURST = 30;
const MS_PER_WRITE = 500;
const RETRY_MS = 5000;

/**
 * A table rides in its history entry, so that Back and reload find it in this tab alone. So does
 * the scene from `before` a tour.
 * @typedef {{data: Dataset | null, before: Scene | null}} Entry
 */

/** @type {{query: Query, entry: Entry, push: boolean} | null} */
let waiting = null;
let failed = false;
let timer = 0;
// A leaky bucket: the time at which the writes so far will have drained.
let paidAt = 0;
let onWritten = () => {};

/** How many of this page's entries come before the present one. @returns {number} */
const depth = () => history.state?.depth ?? 0;
// The depth of the last entry that is known to be this page's.
let deepest = depth();

/** @param {Query} query */
export function linkTo(query) {
  const names = new URLSearchParams(query).toString().replace(/%2C|%3A/g, decodeURIComponent);
  return `${location.origin}${location.pathname}?${names}`;
}

/** Whether a write is waiting that is expected to succeed. */
export const isRecording = () => waiting !== null && !failed;

/** @param {() => void} listener */
export function whenRecorded(listener) {
  onWritten = listener;
}

/**
 * Have the history hold this scene: in a new entry, or in the present one.
 * @param {Query} query @param {Entry} entry @param {boolean} push
 */
export function record(query, entry, push) {
  waiting = { query, entry, push: push || Boolean(waiting?.push) };
  if (failed) return;
  clearTimeout(timer);
  const wait = paidAt - BURST * MS_PER_WRITE - performance.now();
  if (wait > 0) timer = setTimeout(write, wait);
  else write();
}

/** For when the visitor has gone to another entry. */
export function dropRecord() {
  clearTimeout(timer);
  waiting = null;
  failed = false;
}

/**
 * Go one entry back (-1) or forward (1), unless that would leave the page. Gives whether it goes.
 * @param {number} way
 */
export function traverse(way) {
  write();
  deepest = Math.max(deepest, depth());
  const goes = depth() + way >= 0 && depth() + way <= deepest;
  if (goes) history.go(way);
  return goes;
}

/** @param {string} link */
const sorted = (link) => String([...new URL(link).searchParams].sort());

function write() {
  if (!waiting) return;
  const { query, entry, push } = waiting;
  const link = linkTo(query);
  const sameEntry = entry.data === written.data && entry.before === written.before;
  try {
    if (sorted(link) !== sorted(location.href) || !sameEntry) {
      paidAt = Math.max(paidAt, performance.now()) + MS_PER_WRITE;
      history[push ? "pushState" : "replaceState"]({ ...entry, depth: depth() + +push }, "", link);
      if (push) deepest = depth();
    }
    written = entry;
    dropRecord();
  } catch {
    failed = true;
    timer = setTimeout(write, RETRY_MS);
  }
  onWritten();
}

/** @type {Entry} */
let written = { data: null, before: null };

/** What the present entry holds. */
export function recorded() {
  written = { data: history.state?.data ?? null, before: history.state?.before ?? null };
  return { query: Object.fromEntries(new URLSearchParams(location.search)), ...written };
}
