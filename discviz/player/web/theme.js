/** @typedef {{dark: boolean, large: boolean}} Look */

const PREFERS_DARK = "(prefers-color-scheme: dark)";

/** Whether the page round the player is dark: JupyterLab and VS Code say, else the system does. */
export function pageIsDark() {
  const { jpThemeLight, vscodeThemeKind } = document.body.dataset;
  if (jpThemeLight) return jpThemeLight === "false";
  if (vscodeThemeKind) return !vscodeThemeKind.includes("light");
  return matchMedia(PREFERS_DARK).matches;
}

/**
 * @param {() => void} changed
 * @param {AbortSignal} signal
 */
export function watchPageTheme(changed, signal) {
  const observer = new MutationObserver(changed);
  const attributeFilter = ["data-jp-theme-light", "data-vscode-theme-kind"];
  observer.observe(document.body, { attributeFilter });
  matchMedia(PREFERS_DARK).addEventListener("change", changed, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}

/**
 * The plotly template that every figure is drawn in.
 * @param {Look} look
 * @param {string[]} colorway
 * @param {boolean} automargin off for runs, whose axes must not move
 */
export function plotlyTemplate({ dark, large }, colorway, automargin) {
  const rule = dark ? "#57606a" : "#afb8c1";
  const axis = {
    gridcolor: dark ? "#2a2f36" : "#eaeef2",
    linecolor: rule,
    zerolinecolor: rule,
    showline: true,
    ticks: "outside",
    ticklen: 3,
    tickcolor: rule,
    ticklabeloverflow: "allow",
    automargin,
  };
  const font = {
    family: "system-ui, sans-serif",
    size: large ? 16 : 12,
    color: dark ? "#e6edf3" : "#1f2328",
  };
  const title = { standoff: 4, font: { size: font.size + 1 } };
  const clear = "rgba(0,0,0,0)";
  return {
    layout: {
      font,
      colorway,
      paper_bgcolor: clear,
      plot_bgcolor: clear,
      xaxis: { ...axis, title },
      yaxis: { ...axis, title },
      hovermode: "closest",
    },
  };
}
