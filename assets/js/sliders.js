// Dash's sliders: between their positions and the scene's values, and what they say aloud.

import { all, byId, setAttribute } from "./dom.js";
import { change, hold, isHeld, on, release, state } from "./scene.js";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const numbers = (text) => (text ? text.split(",").map(Number) : []);

/** A slider over the powers of ten from `low` to `high`. One step below stands for 0. */
function logarithmic(field, low, high, infinite) {
  const [bottom, top] = [low - 0.1, infinite ? high + 0.1 : high];
  return {
    position({ scene }) {
      const value = scene[field] === "inf" ? Infinity : Number(scene[field]);
      if (value === 0 || value === Infinity) return value ? top : bottom;
      return clamp(Math.round(10 * Math.log10(value)) / 10, low, high);
    },
    changes(position) {
      if (position < low - 0.05) return { [field]: "0" };
      if (position > high + 0.05) return { [field]: "inf" };
      return { [field]: String(Number((10 ** position).toPrecision(2))) };
    },
  };
}

/** The jumps' slider runs over the domain, or over its logarithm, in 400 steps or so. */
export function jumpScale({ scene, domain }) {
  const log = scene.logx === "1";
  const inward = log ? Math.log10 : (x) => x;
  const [low, high] = domain.map(inward);
  const unit = 10 ** Math.floor(Math.log10((high - low) / 300));
  const step = Number((unit * ((high - low) / unit > 1500 ? 5 : 1)).toPrecision(1));
  const tidy = (x) => Number(x.toPrecision(15));
  // The slider rounds to the decimals of its step, which it cannot count in 1e-7.
  const zoom = step < 1e-6 ? 1 / step : 1;
  const snap = (x, round = Math.round) => tidy(round(tidy(x / step)) * step * zoom);
  return {
    props: { min: snap(low, Math.floor), max: snap(high, Math.ceil), step: tidy(step * zoom) },
    position: (x) => snap(inward(x)),
    value: (position) =>
      clamp(log ? Number((10 ** (position / zoom)).toPrecision(4)) : tidy(position / zoom), ...domain),
  };
}

// The jumps that the handles stand for, by position. A jump that was typed or detected lies
// between two steps, and has to keep its value while another handle moves.
let exactJumps = [];

export const SLIDERS = {
  n: {
    name: "Degree n",
    position: ({ scene }) => Math.min(Number(scene.n), 200),
    changes: (n) => ({ n: String(n), moved: null }),
  },
  kappa: { name: "Shift kappa", ...logarithmic("kappa", -1, 15, true) },
  noise: { name: "Noise epsilon", ...logarithmic("noise", -6, 0, false) },
  alpha: {
    name: "Stretch alpha",
    position: ({ scene }) => Number(scene.alpha),
    changes: (alpha) => ({ alpha: String(alpha) }),
  },
  jumps: {
    name: "Jump",
    position(frame) {
      const scale = jumpScale(frame);
      exactJumps = numbers(frame.scene.jumps).map((x) => [scale.position(x), x]);
      return exactJumps.map(([position]) => position);
    },
    changes(positions) {
      const unmoved = [...exactJumps];
      exactJumps = positions.map((position) => {
        const k = unmoved.findIndex(([at]) => at === position);
        return k < 0 ? [position, jumpScale(state.frame).value(position)] : unmoved.splice(k, 1)[0];
      });
      return { jumps: exactJumps.map(([, x]) => x).join(",") };
    },
  },
};

// For each slider: the position it is known to have, and the revision of its last move by hand.
const known = {};
const movedAt = {};
let jumpProps = "";

const thumbs = (name) => all("[role=slider]", byId(`${name}-control`));

function slide(name, position) {
  if (!state.frame || known[name] === JSON.stringify(position)) return;
  if (name === "jumps" && position.length !== exactJumps.length) return;
  known[name] = JSON.stringify(position);
  change(SLIDERS[name].changes(position));
  movedAt[name] = state.revision;
}

function speak(name, { scene, boxes }) {
  const texts = name === "jumps" ? boxes.jumps.split(", ") : [scene[name]];
  thumbs(name).forEach((thumb, k) => {
    const count = name === "jumps" ? ` ${k + 1} of ${texts.length}` : "";
    setAttribute(thumb, "aria-label", SLIDERS[name].name + count);
    setAttribute(thumb, "aria-valuetext", texts[k] === "inf" ? "infinity" : (texts[k] ?? ""));
  });
}

function follow(name, frame) {
  if (!isHeld(name) && frame.revision >= (movedAt[name] ?? 0)) {
    const value = SLIDERS[name].position(frame);
    const props = name === "jumps" ? { ...jumpScale(frame).props, disabled: !value.length } : {};
    const reshaped = name === "jumps" && jumpProps !== JSON.stringify(props);
    if (reshaped) jumpProps = JSON.stringify(props);
    if (reshaped || known[name] !== JSON.stringify(value)) {
      known[name] = JSON.stringify(value);
      dash_clientside.set_props(`${name}-slider`, { ...props, value });
    }
  }
  speak(name, frame);
}

/** While a slider is held, read it off its handles. Dash itself reports only where it comes to rest. */
function readHeld(name) {
  if (!isHeld(name)) return;
  const positions = thumbs(name).map((thumb) => Number(thumb.getAttribute("aria-valuenow")));
  slide(name, name === "jumps" ? positions : positions[0]);
}

export function startSliders() {
  addEventListener("slide", ({ detail }) => slide(...detail));
  for (const name of Object.keys(SLIDERS)) {
    const control = byId(`${name}-control`);
    const grab = (event) => {
      const moves = event.type === "pointerdown" || /Arrow|Page|Home|End/.test(event.key);
      if (moves && event.target.closest(".dash-slider-root")) hold(name);
    };
    control.addEventListener("pointerdown", grab, true);
    control.addEventListener("keydown", grab, true);
    for (const event of ["pointerup", "pointercancel", "keyup", "blur"]) {
      addEventListener(event, () => {
        readHeld(name);
        release(name);
      });
    }
    // Handles appear late, and come and go with the jumps.
    new MutationObserver(() => {
      readHeld(name);
      if (state.frame) speak(name, state.frame);
    }).observe(control, { childList: true, subtree: true, attributeFilter: ["aria-valuenow"] });
    on("frame", (frame) => follow(name, frame));
  }
}
