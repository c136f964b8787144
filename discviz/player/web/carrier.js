// The unseen widget that carries plotly.js, and starts it while the kernel computes the first run.

import { loadPlotly } from "./library.js";

/** @param {{model: any}} context */
function initialize({ model }) {
  // A player that needs it tries again, and has a place to show the error.
  loadPlotly(async () => model.get("packed")).catch(() => {});
}

export default { initialize };
