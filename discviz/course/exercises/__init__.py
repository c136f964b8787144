"""One module of checkers for each notebook: ``n05_*.py`` holds those named "05-…"."""
