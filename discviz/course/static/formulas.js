for (const formula of document.querySelectorAll(".tex")) {
  const source = formula.textContent;
  const options = { displayMode: formula.classList.contains("tex-display"), strict: false };
  try {
    /** @type {any} */ (globalThis).katex.render(source, formula, options);
  } catch (error) {
    formula.textContent = source;
    console.error(error);
  }
}
