import { element, setText } from "./dom.js";
import { PanelView } from "./panel.js";

/** @import {Check, Frame, Lane} from "./scene.js" */
/** @import {Stage} from "./panel.js" */

/** One run: its caption, panels, pseudocode and checks. A race has several, side by side. */
export class LaneView {
  /**
   * @param {Lane} lane
   * @param {Stage} stage
   */
  constructor(lane, stage) {
    this.lane = lane;
    this.codes = stage.scene.codes;
    this.panels = lane.tracks.map((track) => new PanelView(track, stage));
    this.name = element("div", { class: "dv-name" }, lane.name);
    this.source = element("span", { class: "dv-source" });
    this.caption = element("span", { class: "dv-caption", "aria-live": "polite" });
    this.code = element("ol", { class: "dv-code", "aria-label": "Pseudocode" });
    this.checks = element("div", { class: "dv-checks", role: "list", "aria-label": "Checks" });
    this.codeShown = -1;
    const story = element("div", { class: "dv-story" }, this.source, this.caption);
    const grid = { class: "dv-panels", "data-count": String(this.panels.length) };
    const panels = element("div", grid, ...this.panels.map((panel) => panel.root));
    const proof = element("div", { class: "dv-proof" }, this.code, this.checks);
    const notice = element("div", { class: "dv-notice" }, lane.notice);
    notice.hidden = !stage.scene.lanes.some((each) => each.notice);
    story.hidden = !lane.frames.some((frame) => frame.caption);
    panels.hidden = !this.panels.length;
    this.code.hidden = !lane.frames.some((frame) => this.codes[frame.code].length);
    this.checks.hidden = !lane.frames.some((frame) => frame.checks.length);
    proof.hidden = this.code.hidden && this.checks.hidden;
    this.root = element("div", { class: "dv-lane" }, this.name, story, panels, proof, notice);
  }

  /** The size of each panel's picture. Reading them all first spares the browser many layouts. */
  measure() {
    return this.panels.map(({ frame }) => [frame.clientWidth, frame.clientHeight]);
  }

  /**
   * @param {number} step
   * @param {number[][]} sizes
   */
  async show(step, sizes) {
    const frame = this.lane.frames[step];
    this.showCode(frame);
    setText(this.source, frame.source);
    setText(this.caption, frame.caption);
    const failingFirst = frame.checks.toSorted((a, b) => Number(a[4]) - Number(b[4]));
    this.checks.replaceChildren(...failingFirst.map(checkRow));
    await Promise.all(this.panels.map((panel, k) => panel.show(step, sizes[k])));
  }

  /** @param {Frame} frame */
  showCode({ code, line }) {
    if (code !== this.codeShown) {
      this.code.replaceChildren(...this.codes[code].map((text) => element("li", {}, text)));
      this.codeShown = code;
    }
    this.code.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const current = /** @type {HTMLElement | undefined} */ (this.code.children[line]);
    if (!current) return;
    current.setAttribute("aria-current", "step");
    const above = /** @type {HTMLElement} */ (current.previousElementSibling ?? current);
    this.code.scrollTop = above.offsetTop;
  }

  destroy() {
    for (const panel of this.panels) panel.destroy();
  }
}

/** @param {Check} check */
function checkRow([name, left, relation, right, holds]) {
  return element(
    "div",
    { class: "dv-check", role: "listitem", "data-holds": String(holds) },
    element("b", { role: "img", "aria-label": holds ? "holds" : "fails" }, holds ? "✓" : "✗"),
    element("span", { class: "dv-claim", title: name }, name),
    element("span", { class: "dv-sides" }, `${left} ${relation} ${right}`),
  );
}
