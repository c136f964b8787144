// The player in a static page. Each `.dv-embed` holds its scenes, as base64 in script elements.

import { element } from "./dom.js";
import { Player } from "./player.js";

/** @param {string} text */
function fromBase64(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let k = 0; k < letters.length; k++) bytes[k] = letters.charCodeAt(k);
  return bytes;
}

/** @param {HTMLElement} embed */
function mount(embed) {
  const scenes = [...embed.querySelectorAll("script")];
  const player = new Player(embed, {
    signal: new AbortController().signal,
    fetchPlotly: async () => fromBase64(/** @type {any} */ (globalThis).discvizPackedPlotly),
  });
  const load = (/** @type {number} */ k) =>
    player.load(fromBase64(scenes[k].text), () => Number(scenes[k].dataset.step));
  if (scenes.length > 1) {
    const options = scenes.map((scene) => element("option", {}, scene.dataset.label ?? ""));
    const menu = element("select", {}, ...options);
    menu.addEventListener("change", () => load(menu.selectedIndex));
    embed.prepend(element("label", { class: "dv-settings" }, "Recorded settings ", menu));
  }
  player.setLook(embed.dataset.theme ?? "auto", "presentation" in embed.dataset);
  load(0);
  if (embed.classList.contains("dv-whole-page")) player.focus();
}

for (const embed of document.querySelectorAll("div.dv-embed")) {
  mount(/** @type {HTMLElement} */ (embed));
}
