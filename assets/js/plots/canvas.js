// Strokes a sketch on a canvas that lies over plotly's axes, just as plotly would draw it.

import { rules } from "../scene/rules.js";
import { Polyline } from "./polyline.js";

/** The plotting area in CSS pixels. @typedef {{left: number, top: number, width: number, height: number}} Area */

/** @typedef {SketchMark & {x: Int16Array, y: Int16Array}} Stroke */

const UNIT = rules.sketch_unit;
// As at rest, a curve that leaves the frame runs along these levels just outside it.
const [FLOOR, CEILING] = [-0.03 * UNIT, 1.03 * UNIT];
const RISING = [FLOOR, CEILING];
const FALLING = [CEILING, FLOOR];
const GAP = rules.sketch_gap;
// In the screen's pixels: how far a stroke may stray from a point that it leaves out.
const TOLERANCE = 0.15;
const TICK_GAP = 5;
// From the middle of a line of digits to its baseline, in font sizes.
const BASELINE = 0.35;
const RING_WIDTH = 2.5;
const HALO_WIDTH = 3;
// A colour bar has this many shades. The byte after the last stands for a blank cell.
const SHADES = 255;

/** Places in a sketch as pixels. @param {Area} area */
const pixelsOf = ({ left, top, width, height }) => ({
  /** @param {number} x */
  across: (x) => left + (x * width) / UNIT,
  /** @param {number} y */
  down: (y) => top + height - (y * height) / UNIT,
});

/** @param {CanvasRenderingContext2D} pen @param {Area} area @param {Stroke} mark */
function trace(pen, area, { x, y, breaks = [] }) {
  const { across, down } = pixelsOf(area);
  const line = new Polyline(pen, TOLERANCE / devicePixelRatio);
  const lifts = new Set(breaks);
  /** @param {number} k */
  const isLifted = (k) => k >= x.length || lifts.has(k) || y[k] === GAP || y[k - 1] === GAP;
  for (let k = 0; k < x.length; k++) {
    const from = y[k - 1];
    const to = y[k];
    if (to === GAP) continue;
    const height = Math.min(Math.max(to, FLOOR), CEILING);
    if (!k || isLifted(k)) {
      line.start(across(x[k]), down(height));
      continue;
    }
    for (const level of from < to ? RISING : FALLING) {
      if (from < level === to < level) continue;
      const share = (level - from) / (to - from);
      line.add(across(x[k - 1] + share * (x[k] - x[k - 1])), down(level));
    }
    if (height === to || isLifted(k + 1)) line.add(across(x[k]), down(height));
  }
  line.finish();
}

/** @param {CanvasRenderingContext2D} pen @param {Area} area @param {Stroke} mark */
function traceSymbols(pen, area, { kind, x, y, size }) {
  const { across, down } = pixelsOf(area);
  const radius = size / 2;
  pen.beginPath();
  for (let k = 0; k < x.length; k++) {
    const [px, py] = [across(x[k]), down(y[k])];
    if (kind === "dots" || kind === "ring") {
      pen.moveTo(px + radius, py);
      pen.arc(px, py, radius, 0, 2 * Math.PI);
    } else if (kind === "cross") {
      for (const slope of [radius, -radius]) {
        pen.moveTo(px - radius, py - slope);
        pen.lineTo(px + radius, py + slope);
      }
    } else {
      const tip = kind === "up" ? -radius : radius;
      pen.moveTo(px - size / Math.sqrt(3), py - tip / 2);
      pen.lineTo(px + size / Math.sqrt(3), py - tip / 2);
      pen.lineTo(px, py + tip);
      pen.closePath();
    }
  }
}

/**
 * @typedef {{area: Area, font: {family: string, size: number, color: string}, paper: string}} Sheet
 * @param {CanvasRenderingContext2D} pen @param {Sheet} sheet @param {Stroke} mark
 */
function drawMark(pen, { area, font, paper }, mark) {
  const { kind, colour, size } = mark;
  pen.fillStyle = colour;
  pen.strokeStyle = kind === "up" || kind === "down" ? paper : colour;
  pen.lineWidth = kind === "line" ? size : kind === "ring" || kind === "cross" ? RING_WIDTH : 1;
  pen.setLineDash(mark.dashes ?? []);
  if (kind === "text") {
    const { across, down } = pixelsOf(area);
    // The text lies on that side of its point.
    const [level, side] = (mark.anchor ?? "").split(" ");
    const textAlign = { left: "right", right: "left" }[side] ?? "center";
    const drop = { top: -0.25, bottom: 0.75 }[level] ?? 0.25;
    Object.assign(pen, { font: `${size}px ${font.family}`, textAlign });
    Object.assign(pen, { strokeStyle: paper, lineWidth: HALO_WIDTH });
    for (const [k, x] of mark.x.entries()) {
      const [px, py] = [across(x), down(mark.y[k]) + drop * size];
      pen.strokeText(mark.text ?? "", px, py);
      pen.fillText(mark.text ?? "", px, py);
    }
    return;
  }
  if (kind === "line" || kind === "fill") trace(pen, area, mark);
  else traceSymbols(pen, area, mark);
  if (kind !== "line" && kind !== "ring") pen.fill();
  if (kind !== "fill" && kind !== "dots") pen.stroke();
}

/** @param {CanvasRenderingContext2D} pen @param {Sheet} sheet @param {Sketch} sketch */
function drawTicks(pen, { area, font }, { x_ticks = [], y_ticks, grid }) {
  const { across, down } = pixelsOf(area);
  const scale = devicePixelRatio;
  /** The near edge of a line one pixel wide, on the screen's own pixels. @param {number} at */
  const crisp = (at) => Math.round((at - 0.5) * scale) / scale;
  if (grid) {
    pen.fillStyle = grid;
    for (const [x] of x_ticks) pen.fillRect(crisp(across(x)), area.top, 1, area.height);
    for (const [y] of y_ticks) pen.fillRect(area.left, crisp(down(y)), area.width, 1);
  }
  pen.font = `${font.size}px ${font.family}`;
  pen.fillStyle = font.color;
  pen.textAlign = "right";
  for (const [y, text] of y_ticks) {
    pen.fillText(text, area.left - TICK_GAP, down(y) + BASELINE * font.size);
  }
  pen.textAlign = "center";
  for (const [x, text] of x_ticks) pen.fillText(text, across(x), down(0) + TICK_GAP + font.size);
}

const bitmap = document.createElement("canvas");
let palette = { key: "", pixels: new Uint32Array(256) };

/** A pixel for each shade of a colour bar. @param {ColourBar} bar */
function paletteOf({ stops }) {
  if (palette.key === String(stops)) return palette.pixels;
  const bytes = new Uint8ClampedArray(4 * 256).fill(255, 0, 4 * SHADES);
  /** @param {string} colour @param {number} k */
  const channel = (colour, k) => Number.parseInt(colour.slice(1 + 2 * k, 3 + 2 * k), 16);
  for (let shade = 0; shade < SHADES; shade++) {
    const place = shade / (SHADES - 1);
    const above = Math.max(
      1,
      stops.findIndex(([at]) => at >= place),
    );
    const [[low, from], [high, to]] = stops.slice(above - 1);
    const share = (place - low) / (high - low);
    for (let k = 0; k < 3; k++) {
      bytes[4 * shade + k] = channel(from, k) + share * (channel(to, k) - channel(from, k));
    }
  }
  palette = { key: String(stops), pixels: new Uint32Array(bytes.buffer) };
  return palette.pixels;
}

/** @param {CanvasRenderingContext2D} pen @param {Area} area @param {SketchImage} image @param {ColourBar} bar */
function drawImage(pen, area, { shades, columns, left, right, bottom, top, smooth }, bar) {
  const rows = shades.length / columns;
  const picture = new ImageData(columns, rows);
  const [pixels, colours] = [new Uint32Array(picture.data.buffer), paletteOf(bar)];
  for (let row = 0; row < rows; row++) {
    const [from, to] = [row * columns, (rows - 1 - row) * columns];
    for (let k = 0; k < columns; k++) pixels[to + k] = colours[shades[from + k]];
  }
  // Smoothing would blend in what an earlier, larger picture left beyond the edges.
  if (bitmap.width !== columns || (smooth ? bitmap.height !== rows : bitmap.height < rows)) {
    Object.assign(bitmap, { width: columns, height: smooth ? rows : 2 * rows });
  }
  bitmap.getContext("2d")?.putImageData(picture, 0, 0);
  const { across, down } = pixelsOf(area);
  const [width, height] = [across(right) - across(left), down(bottom) - down(top)];
  pen.imageSmoothingEnabled = smooth;
  pen.drawImage(bitmap, 0, 0, columns, rows, across(left), down(top), width, height);
}

/**
 * @param {HTMLCanvasElement} canvas @param {{width: number, height: number}} size In CSS pixels.
 * @param {Sheet} sheet @param {Sketch} sketch @param {ColourBar} [bar]
 */
export function drawSketch(canvas, size, sheet, sketch, bar) {
  const scale = devicePixelRatio;
  const [width, height] = [Math.round(size.width * scale), Math.round(size.height * scale)];
  if (canvas.width !== width || canvas.height !== height) {
    Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${width / scale}px`, height: `${height / scale}px` });
  }
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const { area } = sheet;
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  pen.clearRect(0, 0, size.width + 1, size.height + 1);
  drawTicks(pen, sheet, sketch);
  pen.save();
  pen.beginPath();
  pen.rect(area.left, area.top, area.width, area.height);
  pen.clip();
  pen.miterLimit = 2;
  if (sketch.image && bar) drawImage(pen, area, sketch.image, bar);
  for (const mark of sketch.marks) {
    const [across, up, count] = mark.span;
    const [x, y] = [sketch.x.subarray(across, across + count), sketch.y.subarray(up, up + count)];
    drawMark(pen, sheet, { ...mark, x, y });
  }
  pen.restore();
}
