"""What the prose of notebook 02 says about its runs."""

import itertools

import numpy as np
import pytest
from scipy import stats
from stepping import definitions, failures

from discviz import record

SEEDS = range(10)


@pytest.fixture(scope="module")
def nb():
    return definitions("02")


def test_the_plane(nb):
    corner = nb.in_the_plane().result
    assert corner.frozen.sum() == 1 and nb.PLANE.value(corner.x) == pytest.approx(0.7)
    assert nb.in_the_plane(3, 0.4).result.x == pytest.approx(corner.x, abs=1e-5)
    for g in itertools.product([-3, -0.4, 1, 3], repeat=2):
        assert not nb.in_the_plane(*g, rho=0.2).result.frozen.any()
        assert nb.in_the_plane(*g, rho=2).result.x == pytest.approx(np.clip(g, -1, 1))


@pytest.mark.parametrize("seed", SEEDS)
def test_about_a_fifth_stays_frozen(nb, seed):
    run = record(nb.in_many_dimensions(seed=seed))
    assert 1.6 < run[0].value / 16 < 2.9 and not failures(run)
    assert 0.14 < run.result.frozen.mean() < 0.29


def test_the_constants_of_the_proof():
    assert 2 * stats.norm.expect(lambda g: (g - 1) ** 2, lb=1) == pytest.approx(0.1507, abs=1e-4)
    assert np.exp(-0.39) <= 1 - 2 * stats.norm.sf(1)
    c = 0.001
    right = (2 * (1 / 40 + 0.39 * c)) ** 0.5 + (2 * c * np.log(np.e / c)) ** 0.5
    assert right == pytest.approx(0.35, abs=0.005)
    in_cone = stats.norm.sf(7) * (1 - 2 * stats.norm.sf(3.5)) ** 255
    assert in_cone > 1e-12 and -np.log(1e-12) / 256 == pytest.approx(0.11, abs=0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_chain_holds_and_the_misses_vanish(nb, seed):
    run = record(nb.approach(seed=seed))
    assert not failures(run) and run[0].missed > 0 and run[-1].missed == 0


@pytest.mark.parametrize("seed", SEEDS)
def test_either_switch_stops_the_freezing(nb, seed):
    whole, shrunk, lopsided = (nb.broken(*on, seed)[1] for on in [(0, 0), (1, 0), (0, 1)])
    assert whole.holds and shrunk.right == 0 and lopsided.right <= 1


def test_clipping_freezes_32_percent_and_the_cones_rate_tends_to_zero():
    assert 2 * stats.norm.sf(1) == pytest.approx(0.32, abs=0.005)
    m = np.array([256, 1e4, 1e6])
    width = np.sqrt(2 * np.log(m))
    rates = -(stats.norm.logsf(2 * width) + (m - 1) * np.log1p(-2 * stats.norm.sf(width))) / m
    assert np.all(rates < [0.11, 0.01, 0.0001])
