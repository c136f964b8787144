import { gunzip } from "./scene.js";

/**
 * plotly.js, started once a page however many players there are.
 * @param {() => Promise<BlobPart>} fetchPacked gives its gzipped source
 * @returns {Promise<any>}
 */
export function loadPlotly(fetchPacked) {
  const page = /** @type {any} */ (globalThis);
  page.discvizPlotly ??= startPlotly(fetchPacked).catch((error) => {
    delete page.discvizPlotly;
    throw error;
  });
  return page.discvizPlotly;
}

/** @param {() => Promise<BlobPart>} fetchPacked */
async function startPlotly(fetchPacked) {
  const source = await gunzip(await fetchPacked());
  // Given a CommonJS module to fill, the bundle ignores any loader that the page has.
  const parts = [
    "(function (module, define) {",
    source,
    "\ndocument.currentScript.exported = module.exports ?? window.Plotly;})({ exports: {} });",
  ];
  const script = document.createElement("script");
  script.charset = "utf-8";
  script.src = URL.createObjectURL(new Blob(parts, { type: "text/javascript" }));
  await new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = () => reject(new Error("the browser would not run plotly.js"));
    document.head.append(script);
  });
  URL.revokeObjectURL(script.src);
  script.remove();
  return /** @type {any} */ (script).exported;
}
