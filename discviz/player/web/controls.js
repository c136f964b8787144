import { element } from "./dom.js";

/** @import {Timeline} from "./timeline.js" */
/**
 * @typedef {"first" | "last" | "back" | "forward" | "play" | "into" | "over" | "backOver" |
 *   "phase" | "backPhase" | "failure" | "theme" | "present"} Action
 */

/** @type {Map<string, Action>} */
const KEYS = new Map([
  ["ArrowRight", "forward"],
  ["PageDown", "forward"],
  ["ArrowLeft", "back"],
  ["PageUp", "back"],
  ["Shift+ArrowRight", "phase"],
  ["Shift+ArrowLeft", "backPhase"],
  ["ArrowDown", "over"],
  ["ArrowUp", "backOver"],
  ["Home", "first"],
  ["End", "last"],
  [" ", "play"],
]);
const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];

/** Outlines on a 16 × 16 grid, since fonts disagree about these symbols. */
const ICONS = {
  back: "M3 3v10M13 3 6 8l7 5z",
  forward: "M13 3v10M3 3l7 5-7 5z",
  play: "M4 2.5 13.5 8 4 13.5z",
  pause: "M4 3h2v10H4zM10 3h2v10h-2z",
  theme: "M8 2a6 6 0 0 0 0 12zM8 2a6 6 0 0 1 0 12 6 6 0 0 0 0-12",
  present: "M2 6V2h4H2M14 6V2h-4 4M2 10v4h4H2M14 10v4h-4 4",
};

/** @param {keyof typeof ICONS} name */
function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/**
 * The action of a key, unless it is someone else's: a menu's, a button's, or JupyterLab's.
 * @param {KeyboardEvent} event
 */
export function actionOf(event) {
  if (event.ctrlKey || event.altKey || event.metaKey) return undefined;
  if (event.target instanceof HTMLSelectElement && !event.key.startsWith("Page")) return undefined;
  if (event.target instanceof HTMLButtonElement && event.key === " ") return undefined;
  return KEYS.get((event.shiftKey ? "Shift+" : "") + event.key);
}

/** The bar above a run. */
export class Controls {
  /**
   * @param {Timeline} timeline
   * @param {(action: Action) => void} act
   * @param {(step: number) => void} go
   */
  constructor(timeline, act, go) {
    this.timeline = timeline;
    /** @type {(action: Action, label: string, key: string, face: Node | string) => HTMLElement} */
    const button = (action, label, key, face) => {
      const title = key ? `${label} (${key})` : label;
      const attributes = { type: "button", "data-action": action, "aria-label": label, title };
      const made = element("button", attributes, face);
      made.addEventListener("click", () => act(action));
      return made;
    };
    const range = { type: "range", min: "0", max: String(timeline.last), value: "0" };
    this.slider = element("input", { ...range, class: "dv-slider", "aria-label": "Step" });
    this.slider.addEventListener("input", () => go(this.slider.valueAsNumber));
    this.play = button("play", "Play", "space", icon("play"));
    this.counter = element("span", { class: "dv-counter" });
    this.counter.style.minWidth = `${2 * String(timeline.last + 1).length + 2}ch`;
    this.speed = menu("Speed", SPEEDS.map((speed) => [speed, `${speed}×`]), 1);
    const deepest = timeline.levels[timeline.levels.length - 1];
    /** @type {[number, string][]} */
    const details = timeline.levels.map((level, k) => [
      level,
      level === deepest ? "all steps" : k ? `${k + 1} levels` : "outline",
    ]);
    this.detail = menu("Detail", details, deepest);
    const nesting = [
      button("into", "Step into", "", "into"),
      button("over", "Step over", "↓", "over"),
      button("phase", "Next phase", "Shift →", "phase"),
      this.detail,
    ];
    const failing = timeline.failures.length;
    const failure = button("failure", "Next step at which a check fails", "", `✗ ${failing}`);
    this.root = element(
      "div",
      { class: "dv-controls", role: "toolbar", "aria-label": "Player controls" },
      button("back", "Back", "← or Page Up", icon("back")),
      this.play,
      button("forward", "Forward", "→ or Page Down", icon("forward")),
      element("div", { class: "dv-track" }, this.slider, this.marks()),
      this.counter,
      ...(failing ? [failure] : []),
      ...(timeline.levels.length > 1 ? nesting : []),
      this.speed,
      button("theme", "Light or dark", "", icon("theme")),
      button("present", "Present", "full screen, large type", icon("present")),
    );
  }

  /** A tick under the slider at each phase, and a red one wherever a check fails. */
  marks() {
    const { depths, phaseDepth, failures, last, levels } = this.timeline;
    const phases = levels.length > 1 ? [...depths.keys()].filter((k) => depths[k] <= phaseDepth) : [];
    /** @type {(steps: number[], kind: string) => HTMLElement[]} */
    const ticks = (steps, kind) =>
      [...new Set(steps.map((step) => Math.round((200 * step) / (last || 1)) / 2))].map((left) =>
        element("i", { class: kind, style: `left:${left}%` }),
      );
    const all = [...ticks(phases, "dv-phase"), ...ticks(failures, "dv-failure")];
    return element("div", { class: "dv-marks", "aria-hidden": "true" }, ...all);
  }

  /**
   * @param {number} step
   * @param {boolean} playing
   */
  show(step, playing) {
    const total = this.timeline.last + 1;
    this.slider.valueAsNumber = step;
    this.slider.setAttribute("aria-valuetext", `step ${step + 1} of ${total}`);
    this.counter.textContent = `${step + 1}/${total}`;
    const label = playing ? "Pause" : "Play";
    if (this.play.getAttribute("aria-label") === label) return;
    this.play.setAttribute("aria-label", label);
    this.play.title = `${label} (space)`;
    this.play.replaceChildren(icon(playing ? "pause" : "play"));
  }
}

/**
 * @param {string} label
 * @param {[number, string][]} options
 * @param {number} chosen
 */
function menu(label, options, chosen) {
  const items = options.map(([value, text]) => element("option", { value: String(value) }, text));
  const select = element("select", { "aria-label": label, title: label }, ...items);
  select.value = String(chosen);
  return select;
}
