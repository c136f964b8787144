for (const formula of document.querySelectorAll(".tex")) {
  /** @type {any} */ (globalThis).katex.render(formula.textContent, formula, {
    displayMode: formula.classList.contains("tex-display"),
    strict: false,
    throwOnError: false,
  });
}
