"""Watch, step through and question spectral sparsifiers and discrepancy algorithms.

The public names are listed in ``__init__.pyi``. Each is imported on first use, so that a script
that only sparsifies never loads plotly or ipywidgets.
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
