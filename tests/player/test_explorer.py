import re
import warnings

import ipywidgets
import numpy as np
import plotly.graph_objects as go
import pytest

import discviz
from discviz import InputError, explore, gallery
from discviz.player import pages


def sampling(edges=30):
    return discviz.sparsify_steps(gallery.complete(10), edges=edges, method="sampling")


def caption(explorer):
    return explorer.player._shown.lanes[0].frames[-1].caption


def test_each_kind_of_control_starts_at_its_default_and_reruns_the_function():
    def describe(on, text, n=4, rho=0.5, method="b", graph=2, own=0):
        return f"{on} {text} {n} {rho} {method} {graph} {own}"

    own = ipywidgets.IntText(7)
    menus = {"method": ["a", "b"], "graph": {"one": 1, "two": 2}}
    explorer = explore(describe, on=True, text="t", n=range(2, 9), rho=(0, 1.0), **menus, own=own)
    assert caption(explorer) == "True t 4 0.5 b 2 7"
    for name, value in {
        "on": False,
        "text": "u",
        "n": 8,
        "rho": 1,
        "method": "a",
        "graph": 1,
    }.items():
        explorer.controls[name].value = value
    assert caption(explorer) == "False u 8 1.0 a 1 7"


@pytest.mark.parametrize(
    ("make", "lanes", "still"),
    [
        (sampling, 1, False),
        (lambda: discviz.record(sampling()), 1, False),
        (lambda: discviz.play(sampling(), start=-1), 1, False),
        (lambda: {"few": sampling(20), "many": sampling(40)}, 2, False),
        (lambda: (go.Figure(go.Bar(y=[1])), "a caption"), 1, True),
    ],
)
def test_it_shows_whatever_the_function_returns(make, lanes, still):
    explorer = explore(lambda on: make() if on else "off", on=False)
    explorer.controls["on"].value = True
    assert explorer.error is None
    assert (len(explorer.player._shown.lanes), explorer.player._shown.still) == (lanes, still)


def test_an_error_is_a_sentence_until_the_next_good_setting():
    explorer = explore(sampling, edges=(1, 40))
    explorer.controls["edges"].value = 2
    assert caption(explorer) == explorer.error
    assert explorer.error.startswith("edges=2 is too few")
    explorer.controls["edges"].value = 20
    assert explorer.error is None
    assert explorer.player.run.result.graph.m == 20


def test_a_menu_may_hold_arrays():
    seen, arrays = [], {"ones": np.ones(3), "none": np.zeros(3)}
    explorer = explore(lambda a: seen.append(a.sum()) or "ok", a=arrays)
    explorer.controls["a"].index = 1
    assert seen == [3, 0]


def test_it_shows_progress_and_warnings():
    def noisy(edges=30):
        warnings.warn("<b>2 duplicates</b> summed", discviz.RepairWarning, stacklevel=1)
        return sampling(edges)

    explorer, seen = explore(noisy, edges=(10, 40)), []
    explorer._progress.observe(lambda change: seen.append(change.new), "value")
    explorer.controls["edges"].value = 40
    assert len(seen) > 5
    assert seen == sorted(seen)
    assert explorer._warnings.value == "&lt;b&gt;2 duplicates&lt;/b&gt; summed"


@pytest.mark.parametrize(
    ("seconds", "others"),
    [(0, ["flip: on"]), (600, ["flip: on", "kind: b", "n: 1", "n: 3"])],
)
def test_a_static_page_gets_each_switch_and_more_if_there_is_time(monkeypatch, seconds, others):
    monkeypatch.setenv(pages.RECORDING_VARIABLE, str(seconds))
    explorer = explore(lambda kind, flip, n=2: "words", n=(1, 3), kind=["a", "b"], flip=False)
    labels = re.findall('data-label="(.*?)"', explorer._repr_mimebundle_()["text/html"])
    assert labels == ["n: 2, kind: a, flip: off", *(f"… but with {each}" for each in others)]


@pytest.mark.parametrize("controls", [{"edges": 5}, {"edges": (9, 1)}, {"egdes": (1, 9)}])
def test_a_bad_control_is_refused_by_name(controls):
    with pytest.raises(InputError, match=next(iter(controls))):
        explore(sampling, **controls)
