import { actionOf, Controls } from "./controls.js";
import { element } from "./dom.js";
import { LaneView } from "./lane.js";
import { loadPlotly } from "./library.js";
import { unpackScene } from "./scene.js";
import { pageIsDark, watchPageTheme } from "./theme.js";
import { Timeline } from "./timeline.js";

/** @import {Action} from "./controls.js" */
/** @import {Click} from "./panel.js" */
/** @import {Scene} from "./scene.js" */
/**
 * @typedef {object} Host What the page or the notebook gives a player.
 * @property {() => Promise<BlobPart>} fetchPlotly
 * @property {AbortSignal} signal ends the player
 * @property {(step: number) => void} [onStep]
 * @property {(click: Click) => void} [onClick]
 */

const STEP_MILLISECONDS = 500;

/**
 * Plays scenes, and knows no algorithm. Once a step is on screen, its root has that number in
 * `data-step` and sends a `discviz:drawn` event. `data-scene` counts the scenes that it has drawn.
 */
export class Player {
  /**
   * @param {HTMLElement} parent
   * @param {Host} host
   */
  constructor(parent, host) {
    this.host = host;
    const waiting = element("div", { class: "dv-waiting", role: "status" }, "Loading the player…");
    const attributes = { class: "dv-player", tabindex: "0", role: "group", "aria-label": "Player" };
    this.root = parent.appendChild(element("div", attributes, waiting));
    this.look = { dark: pageIsDark(), large: false };
    this.theme = "auto";
    this.presentation = false;
    /** @type {LaneView[]} */
    this.lanes = [];
    /** @type {Timeline | null} */
    this.timeline = null;
    /** @type {Controls | null} */
    this.controls = null;
    this.step = 0;
    /** @type {ReturnType<typeof setTimeout> | undefined} set while playing */
    this.timer = undefined;
    this.redrawDue = false;
    /** Loads and redraws wait their turn here, so that none starts in the middle of another. */
    this.queue = Promise.resolve();
    this.listen();
  }

  listen() {
    const { signal } = this.host;
    // JupyterLab listens on the document, so our keys must be taken before they get there.
    const onKey = (/** @type {KeyboardEvent} */ event) => {
      const mine = event.target instanceof Node && this.root.contains(event.target);
      const action = mine && this.controls && actionOf(event);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      this.act(action);
    };
    window.addEventListener("keydown", onKey, { capture: true, signal });
    this.root.addEventListener("click", ({ target }) => {
      if (!(target instanceof Element && target.closest("button, select, input"))) this.focus();
    });
    this.root.addEventListener("fullscreenchange", () => this.restyle());
    watchPageTheme(() => this.restyle(), signal);
    const resizing = new ResizeObserver(() => this.requestRedraw());
    resizing.observe(this.root);
    signal.addEventListener("abort", () => {
      resizing.disconnect();
      this.pause();
      this.enqueue(() => this.clear());
    });
  }

  focus() {
    this.root.focus({ preventScroll: true });
  }

  /** @param {() => unknown} task */
  enqueue(task) {
    this.queue = this.queue.then(task).then(undefined, (error) => {
      console.error(error);
      const sentence = `The player stopped: ${error?.message ?? error}. Reload the page.`;
      this.root.replaceChildren(element("div", { class: "dv-waiting", role: "alert" }, sentence));
    }).then(() => undefined);
  }

  clear() {
    for (const lane of this.lanes) lane.destroy();
    this.lanes = [];
    this.timeline = this.controls = null;
  }

  /**
   * @param {BlobPart} packed a scene
   * @param {() => number} start the step to open on, asked for once the scene is ready
   */
  load(packed, start) {
    this.enqueue(async () => {
      const [scene, Plotly] = await Promise.all([
        unpackScene(packed),
        loadPlotly(this.host.fetchPlotly),
      ]);
      this.pause();
      this.clear();
      this.build(scene, Plotly);
      this.step = this.timeline?.clamp(start()) ?? 0;
      this.applyLook();
      await this.redraw();
      this.root.dataset.scene = String(Number(this.root.dataset.scene ?? 0) + 1);
    });
  }

  /**
   * @param {Scene} scene
   * @param {any} Plotly
   */
  build(scene, Plotly) {
    const stage = { Plotly, scene, look: this.look, onClick: this.host.onClick };
    this.timeline = new Timeline(scene.lanes);
    this.lanes = scene.lanes.map((lane) => new LaneView(lane, stage));
    const lanes = element("div", { class: "dv-lanes" }, ...this.lanes.map((lane) => lane.root));
    this.root.replaceChildren(lanes);
    if (!scene.still) {
      const scrub = (/** @type {number} */ step) => {
        this.pause();
        this.go(step);
      };
      this.controls = new Controls(this.timeline, (action) => this.act(action), scrub);
      this.root.prepend(this.controls.root);
    }
    const pictured = scene.lanes.some((lane) => lane.tracks.length);
    const racing = scene.lanes.some((lane) => lane.name);
    const kind = racing ? "race" : !scene.still ? "run" : pictured ? "still" : "text";
    this.root.dataset.kind = scene.error ? "error" : kind;
    this.root.style.setProperty("--dv-height", scene.height ? `${scene.height}px` : "");
  }

  /**
   * @param {string} theme "auto", "light" or "dark"
   * @param {boolean} presentation
   */
  setLook(theme, presentation) {
    Object.assign(this, { theme, presentation });
    this.restyle();
  }

  restyle() {
    this.applyLook();
    this.requestRedraw();
  }

  applyLook() {
    this.look.dark = this.theme === "auto" ? pageIsDark() : this.theme === "dark";
    this.look.large = this.presentation || document.fullscreenElement === this.root;
    this.root.classList.toggle("dv-dark", this.look.dark);
    this.root.classList.toggle("dv-large", this.look.large);
  }

  /** @param {Action} action */
  act(action) {
    const { timeline, controls, step } = this;
    if (!timeline || !controls) return;
    if (action === "theme") return this.setLook(this.look.dark ? "light" : "dark", this.presentation);
    if (action === "present") return this.present();
    if (action === "play") return this.timer ? this.pause() : this.play();
    const detail = Number(controls.detail.value);
    const targets = {
      first: 0,
      last: timeline.last,
      back: timeline.seek(step, -1, detail),
      forward: timeline.seek(step, 1, detail),
      into: step + 1,
      over: timeline.seek(step, 1, timeline.depths[step]),
      backOver: timeline.seek(step, -1, timeline.depths[step]),
      phase: timeline.seek(step, 1, timeline.phaseDepth),
      backPhase: timeline.seek(step, -1, timeline.phaseDepth),
      failure: timeline.nextFailure(step),
    };
    this.pause();
    this.go(targets[action]);
  }

  present() {
    this.focus();
    const largeInPlace = () => this.setLook(this.theme, !this.presentation);
    if (document.fullscreenElement === this.root) document.exitFullscreen();
    else if (document.fullscreenEnabled) this.root.requestFullscreen().catch(largeInPlace);
    else largeInPlace();
  }

  play() {
    const { timeline, controls } = this;
    if (!timeline || !controls) return;
    const advanceTo = (/** @type {number} */ step) => {
      const next = () => advanceTo(timeline.seek(this.step, 1, Number(controls.detail.value)));
      const wait = STEP_MILLISECONDS / Number(controls.speed.value);
      this.timer = step < timeline.last ? setTimeout(next, wait) : undefined;
      this.go(step);
    };
    const ahead = timeline.seek(this.step, 1, Number(controls.detail.value));
    advanceTo(this.step === timeline.last ? 0 : ahead);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.controls?.show(this.step, false);
  }

  /** @param {number} step */
  go(step) {
    if (!this.timeline) return;
    this.step = this.timeline.clamp(step);
    this.controls?.show(this.step, Boolean(this.timer));
    this.host.onStep?.(this.step);
    this.requestRedraw();
  }

  /** At most one redraw waits, so steps are dropped when the slider runs ahead of the screen. */
  requestRedraw() {
    if (this.redrawDue) return;
    this.redrawDue = true;
    this.enqueue(() => {
      this.redrawDue = false;
      return this.redraw();
    });
  }

  async redraw() {
    const { timeline, step } = this;
    if (!timeline) return;
    const sizes = this.lanes.map((lane) => lane.measure());
    this.controls?.show(step, Boolean(this.timer));
    await Promise.all(
      this.lanes.map((view, k) => view.show(timeline.stepOf(view.lane, step), sizes[k])),
    );
    // A caption or a legend that wraps differently leaves the pictures another size.
    if (String(sizes) !== String(this.lanes.map((lane) => lane.measure()))) this.requestRedraw();
    if (!this.root.clientWidth) return;
    this.root.dataset.step = String(step);
    this.root.dispatchEvent(new CustomEvent("discviz:drawn", { bubbles: true, detail: step }));
  }
}
