// The player as an anywidget. Stepping never waits for the kernel, which only hears about it.

import { Player } from "./player.js";
import { reconnectIfTimedOut } from "./reconnect.js";

const REPORT_AFTER_MILLISECONDS = 150;

/** @param {{model: any, el: HTMLElement, host: any, signal: AbortSignal}} context */
function render({ model, el, host, signal }) {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let report;
  let reporting = false;
  const player = new Player(el, {
    signal,
    fetchPlotly: async () => (await host.getModel(model.get("_library"))).get("packed"),
    onStep(step) {
      clearTimeout(report);
      report = setTimeout(() => {
        reporting = true;
        model.set("step", step);
        model.save_changes();
        reporting = false;
      }, REPORT_AFTER_MILLISECONDS);
    },
  });
  const load = () => {
    clearTimeout(report);
    player.host.onClick = model.get("_clickable") ? (click) => model.send(click) : undefined;
    player.load(model.get("_scene"), () => model.get("step"));
  };
  const restyle = () => player.setLook(model.get("theme"), model.get("presentation"));
  model.on("change:_showings", load);
  model.on("change:theme change:presentation", restyle);
  model.on("change:step", () => reporting || player.go(model.get("step")));
  signal.addEventListener("abort", () => clearTimeout(report));
  restyle();
  load();
}

/** @param {{model: any}} context */
function initialize({ model }) {
  reconnectIfTimedOut(model); // not awaited: it waits for this very function to return
}

export default { initialize, render };
