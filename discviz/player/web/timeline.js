/** @import {Lane} from "./scene.js" */

/** Where each control leads. The longest lane sets the length, and the others keep pace. */
export class Timeline {
  /** @param {Lane[]} lanes */
  constructor(lanes) {
    const longest = lanes.reduce((a, b) => (b.frames.length > a.frames.length ? b : a));
    this.last = longest.frames.length - 1;
    this.depths = longest.frames.map(({ depth }) => depth);
    this.levels = [...new Set(this.depths)].sort((a, b) => a - b);
    // Phases are the outermost steps that are more than an opening and a close.
    const upTo = (/** @type {number} */ level) => this.depths.filter((d) => d <= level).length;
    this.phaseDepth = this.levels.find((level) => upTo(level) > 4) ?? Infinity;
    /** The steps at which some check fails. */
    this.failures = [...this.depths.keys()].filter((step) =>
      lanes.some((lane) => lane.frames[this.stepOf(lane, step)].checks.some((check) => !check[4])),
    );
  }

  /**
   * @param {Lane} lane
   * @param {number} step
   */
  stepOf(lane, step) {
    return this.last ? Math.round((step * (lane.frames.length - 1)) / this.last) : 0;
  }

  /** @param {number} step */
  clamp(step) {
    return Math.max(0, Math.min(step, this.last));
  }

  /**
   * The nearest step in a direction that is no deeper than `depth`, or else the end.
   * @param {number} from
   * @param {1 | -1} direction
   * @param {number} depth
   */
  seek(from, direction, depth) {
    let step = from + direction;
    while (this.depths[step] > depth) step += direction;
    return this.clamp(step);
  }

  /** @param {number} from */
  nextFailure(from) {
    return this.failures.find((step) => step > from) ?? this.failures[0] ?? from;
  }
}
