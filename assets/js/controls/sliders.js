// The sliders, after WAI-ARIA's slider pattern. Moving a handle changes the scene, and each frame
// moves the other handles to match it.
//
// They are not `dcc.Slider`s, which notify every component of the page of each move. That alone
// takes most of an animation frame.

import { all, byId, make, setAttribute, within } from "../dom.js";
import { items, nearestStop, numberOf, rules } from "../scene/rules.js";
import { hold, isHeld, move, on, release, state } from "../scene/scene.js";

/** How many stops each key moves. @type {Record<string, number | undefined>} */
const KEYS = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -Infinity,
  End: Infinity,
};

/** @param {string} name */
export const handlesOf = (name) => all("[role=slider]", byId(`${name}-slider`));

class Slider {
  /**
   * The stop of each handle in ascending order, with the text it stands for. A value that was
   * typed or found lies between two stops, and stays as it is while another handle moves.
   * @type {Array<{stop: number, text: string}>}
   */
  values = [];
  /** @type {HTMLElement[]} */
  handles = [];
  /** The mouse or finger that holds a handle. @type {number | null} */
  pointer = null;

  /** @param {string} name */
  constructor(name) {
    const { stops, label } = rules.fields[name];
    this.name = name;
    this.label = label;
    this.element = byId(`${name}-slider`);
    // The stops of a list, which is that of the jumps, come with each resting frame.
    this.isList = !stops;
    this.stops = stops ?? { min: 0, max: 1, step: 1, texts: [], log: false };
    this.element.addEventListener("pointerdown", (event) => this.press(event));
    this.element.addEventListener("keydown", (event) => this.type(event));
    for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
      addEventListener(end, ({ pointerId }) => pointerId === this.pointer && this.endDrag());
    }
    addEventListener("keyup", () => this.pointer === null && this.endDrag());
    addEventListener("blur", () => this.endDrag());
    on("frame", (frame) => this.follow(frame));
  }

  get last() {
    return this.stops.texts.length - 1;
  }

  /** From a handle to the scene. Gives its new index. @param {number} index @param {number} to */
  slide(index, to) {
    const stop = Math.min(Math.max(Math.round(to), 0), this.last);
    if (stop === this.values[index].stop) return index;
    return this.put(index, stop);
  }

  /** @param {number} index @param {number} stop */
  put(index, stop) {
    const value = { stop, text: this.stops.texts[stop] };
    this.values[index] = value;
    this.values.sort((one, other) => numberOf(one.text) - numberOf(other.text));
    this.show();
    move({ [this.name]: this.values.map(({ text }) => text).join(",") });
    const now = this.values.indexOf(value);
    if (now !== index) this.handles[now].focus({ preventScroll: true });
    return now;
  }

  /** On the track, the nearest handle comes to the pointer. @param {PointerEvent} start */
  press(start) {
    const taken = this.pointer !== null && this.pointer !== start.pointerId;
    if (start.button || taken || !this.values.length) return;
    const { left, width } = this.element.getBoundingClientRect();
    /** @param {PointerEvent} event */
    const stopAt = (event) => ((event.clientX - left) / width) * this.last;
    const away = this.values.map(({ stop }) => stop - stopAt(start));
    const sizes = away.map(Math.abs);
    let index = sizes.indexOf(Math.min(...sizes));
    const grip = within(start, "[role=slider]") ? away[index] : 0;
    /** @param {PointerEvent} event */
    const follow = (event) => {
      if (event.pointerId !== this.pointer || !this.values[index]) return;
      index = this.slide(index, stopAt(event) + grip);
    };
    start.preventDefault();
    this.handles[index].focus({ preventScroll: true });
    this.element.setPointerCapture(start.pointerId);
    this.element.onpointermove = follow;
    this.pointer = start.pointerId;
    hold(this.name);
    follow(start);
  }

  endDrag() {
    this.pointer = null;
    release(this.name);
  }

  /** @param {KeyboardEvent} event */
  type(event) {
    const stride = KEYS[event.key];
    const index = this.handles.indexOf(/** @type {HTMLElement} */ (event.target));
    if (!stride || index < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (this.pointer !== null) return;
    hold(this.name);
    const { stop, text } = this.values[index];
    // For a value between two stops, the first step is to the stop on that side.
    const isShort = (numberOf(this.stops.texts[stop]) - numberOf(text)) * stride > 0;
    if (isShort && Math.abs(stride) === 1 && !event.shiftKey) this.put(index, stop);
    else this.slide(index, stop + stride * (event.shiftKey ? 10 : 1));
  }

  /** From the scene to the handles. @param {Frame} frame */
  follow({ readouts, resting }) {
    const { name } = this;
    this.label = readouts.words[`${name}-label`]?.trim() ?? this.label;
    // Do not move a handle that is being dragged, or whose last move is not yet painted.
    const ahead = state.painted !== state.revision && !isHeld("play");
    if (!isHeld(name) && !ahead) {
      if (this.isList && resting) this.stops = resting.jump_stops;
      this.values = items(readouts.scene[name]).map((text) => ({
        stop: nearestStop(this.stops, numberOf(text)),
        text,
      }));
      this.show();
    }
    const spoken = (readouts.boxes[name] ?? readouts.scene[name]).split(", ");
    for (const [k, handle] of this.handles.entries()) {
      const count = this.handles.length;
      const title = this.isList ? `Jump ${k + 1} of ${count}` : `${this.label} ${name}`;
      setAttribute(handle, "aria-label", title);
      setAttribute(handle, "aria-valuetext", (spoken[k] ?? "").replace("inf", "infinity"));
    }
  }

  show() {
    const { values, handles } = this;
    const { min, max, step } = this.stops;
    while (handles.length > values.length) handles.pop()?.remove();
    while (handles.length < values.length) {
      const handle = make("span", { className: "handle", tabIndex: 0 });
      handle.setAttribute("role", "slider");
      handles.push(this.element.appendChild(handle));
    }
    for (const [k, { stop }] of values.entries()) {
      // Counted in steps from 0, since a sum of steps from `min` misses 0.
      const position = Number(((Math.round(min / step) + stop) * step).toPrecision(15));
      setAttribute(handles[k], "aria-valuemin", min);
      setAttribute(handles[k], "aria-valuemax", max);
      setAttribute(handles[k], "aria-valuenow", position);
      handles[k].style.left = `${(100 * stop) / this.last}%`;
    }
    if (!this.isList) this.element.style.setProperty("--filled", handles[0].style.left);
  }
}

export function startSliders() {
  for (const { id } of all(".slider")) new Slider(id.replace("-slider", ""));
}
