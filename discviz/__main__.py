"""``python -m discviz``, for where the ``discviz`` command is not on the PATH."""

from discviz.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
