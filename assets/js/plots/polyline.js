// A path on a canvas that leaves out the points which no pixel would show. Without a GPU, the
// time to stroke a path grows with its points.

// A steep line may stray this many times farther up and down than a level one, and no more, so
// that the tip of a spike is kept.
const STEEPEST = 4;

export class Polyline {
  // The last point drawn, and the last one given.
  fromX = 0;
  fromY = 0;
  x = 0;
  y = 0;
  // The slopes at which a line from the last point drawn passes all that were given since.
  least = -Infinity;
  most = Infinity;

  /** @param {CanvasRenderingContext2D} pen @param {number} tolerance In pixels. */
  constructor(pen, tolerance) {
    this.pen = pen;
    this.tolerance = tolerance;
    pen.beginPath();
  }

  /** @param {number} x @param {number} y */
  start(x, y) {
    this.finish();
    this.pen.moveTo(x, y);
    this.fromX = x;
    this.fromY = y;
    this.x = x;
    this.y = y;
  }

  /** @param {number} x @param {number} y */
  add(x, y) {
    const aim = (y - this.fromY) / (x - this.fromX);
    if (!(x > this.x && this.x > this.fromX && aim >= this.least && aim <= this.most))
      this.finish();
    const run = x - this.fromX;
    const slope = (y - this.fromY) / run;
    const room = (this.tolerance * Math.min(Math.sqrt(1 + slope * slope), STEEPEST)) / run;
    this.least = Math.max(this.least, slope - room);
    this.most = Math.min(this.most, slope + room);
    this.x = x;
    this.y = y;
  }

  /** Draw up to the last point given. */
  finish() {
    if (this.x !== this.fromX || this.y !== this.fromY) this.pen.lineTo(this.x, this.y);
    this.fromX = this.x;
    this.fromY = this.y;
    this.least = -Infinity;
    this.most = Infinity;
  }
}
