"""What the prose of notebook 03 says about its runs."""

import numpy as np
import pytest
from stepping import definitions, failures, of_kind

from discviz import drain

SEEDS = range(10)


@pytest.fixture(scope="module")
def nb():
    return definitions("03")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_curve_rises_and_the_search_is_short(nb, seed):
    run = nb.search(seed=seed)
    assert not failures(run) and run.result.tests <= 20
    early = sorted(of_kind(run, "LambdaTested")[:4], key=lambda step: step.lam)
    assert np.all(np.diff([step.value for step in early]) > -0.02 * run[0].rho)
    assert np.log(run[0].lam_high / run[0].lam_low) == pytest.approx(11.9, abs=0.05)
    assert run[0].c == pytest.approx(0.00005, rel=0.03)


def test_a_tenth_of_tau_costs_three_or_four_more_tests(nb):
    coarse, fine = (
        [drain(nb.search_steps(tau=t, seed=s)).tests for s in SEEDS] for t in (0.4, 0.04)
    )
    assert np.median(fine) - np.median(coarse) in (3, 4)


@pytest.mark.parametrize("way", ["clip", "drag-down", "aggregate"])
def test_each_exit_is_taken(nb, way):
    run = nb.leave_by(nb.EXITS[way])
    assert run.result.exit == way and not failures(run)
    exits = [drain(nb.search_steps(seed=seed, **nb.EXITS[way])).exit for seed in SEEDS]
    assert exits.count(way) >= 7


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sloppy_solver_stays_feasible_but_strays_and_freezes_less(nb, seed):
    careful, sloppy = (nb.careless(switch, seed) for switch in (False, True))
    assert not failures(careful)
    assert failures(sloppy[-1:]) == {"‖x − g‖² ≤ r⋆² + τ"}
    assert "solver's gap ≤ λτ/4" in failures(sloppy)
    assert sloppy[-1].squared_distance > careful[-1].squared_distance + careful[-1].tau
    assert sloppy[-1].frozen.sum() < careful[-1].frozen.sum()


def test_each_test_halves_the_bracket_on_the_log_axis(nb):
    tests = of_kind(nb.search(), "LambdaTested")[1:8]
    widths = np.log([step.lam_high / step.lam_low for step in tests])
    assert widths[1:] / widths[:-1] == pytest.approx(0.5, abs=0.01)
