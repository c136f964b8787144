"""Take 1280 × 720 screenshots of a notebook in JupyterLab, or of a saved page.

    python scripts/screenshot.py notebooks/05-sparsifiers.ipynb /tmp/shots
    python scripts/screenshot.py run.html /tmp/shots --steps 0 12 -1

It saves one picture for each output, and for each of --steps in a player. It prints their paths,
then any error from the kernel or the browser, and exits with 1 if there was one.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from browser.driving import Lab, OpenNotebook, Tab, chromium, players_in


def step_number(text: str, last: int) -> int:
    if text.endswith("%"):
        return round(float(text[:-1]) / 100 * last)
    return min(int(text), last) if int(text) >= 0 else max(last + 1 + int(text), 0)


def shoot(page, path: Path) -> None:
    page.screenshot(path=path)
    print(path)


def shoot_player(player, stem: Path, steps: list[str]) -> None:
    player.ready()
    for step in dict.fromkeys(step_number(text, player.last) for text in steps):
        if player.last:
            player.go(step)
        player.root.evaluate("root => root.scrollIntoView({block: 'end'})")
        shoot(player.root.page, stem.with_name(f"{stem.name}-step{step}.png"))


def shoot_page(browser, options) -> list[str]:
    with Tab(browser, dark=options.dark) as tab:
        for number, player in enumerate(tab.open_file(options.file)):
            shoot_player(player, options.folder / f"{options.file.stem}-{number}", options.steps)
        return tab.problems


def shoot_notebook(browser, options) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(options.file, folder)  # JupyterLab saves outputs into the file that it runs
        with (
            Lab(folder) as lab,
            lab.tab(browser) as tab,
            OpenNotebook(tab, options.file.name) as notebook,
        ):
            if options.dark:
                notebook.command("apputils:change-theme", theme="JupyterLab Dark")
            print(f"Ran in {notebook.run_all():.1f} s.")
            for number, output in notebook.outputs():
                if options.cells and number not in options.cells:
                    continue
                stem = options.folder / f"{options.file.stem}-cell{number:02}"
                for player in players_in(output):
                    shoot_player(player, stem, options.steps)
                if not players_in(output):
                    shoot(notebook.page, stem.with_name(f"{stem.name}.png"))
            return notebook.problems


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("file", type=Path, help="a notebook or a saved page")
    parser.add_argument("folder", type=Path, help="where to save the pictures")
    parser.add_argument("--steps", nargs="+", default=["60%"], help="such as 0 12 50%% -1")
    parser.add_argument("--cells", nargs="+", type=int, help="only these, counted from 0")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with chromium() as browser:
        take = shoot_notebook if options.file.suffix == ".ipynb" else shoot_page
        problems = take(browser, options)
    print(*problems, sep="\n", file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
