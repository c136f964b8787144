"""What the prose of notebook 07 says about its runs."""

import numpy as np
import pytest
from stepping import definitions, failures

from discviz import drain, record

SEEDS = range(4)


@pytest.fixture(scope="module")
def nb():
    return definitions("07")


def test_the_sizes_quoted(nb):
    graph = nb.GRAPHS["three bridges"]
    assert (graph.m, graph.rank, nb.with_bridges(60, 10).m) == (193, 22, 1780)
    assert (45 * 193**5 * 22**2 / 0.4) ** 2 > 1e32


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bridges_are_blocked_and_the_barrier_hardly_moves(nb, seed):
    run = record(nb.walk(nb.GRAPHS["three bridges"], seed=seed))
    assert not failures(run)
    assert all(list(np.flatnonzero(step.blocked)) == [190, 191, 192] for step in run)
    assert run[-1].barrier < 1.1 * run[0].barrier
    assert np.std(run[-1].spectrum) / np.std(run[24].spectrum) == pytest.approx(2, rel=0.25)
    assert not any(step.blocked.any() for step in nb.walk(nb.GRAPHS["complete"], seed=seed))
    proof = nb.walk(nb.GRAPHS["three bridges"], scale=1, seed=seed)
    assert all(step.barrier > 10 * step.norm for step in proof)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_trace_brings_the_barrier_root_ten_closer(nb, seed):
    knowing, plain = map(drain, nb.with_and_without(seed).values())
    assert plain.barrier / knowing.barrier == pytest.approx(10**0.5, rel=0.05)
    assert plain.norm == pytest.approx(knowing.norm, rel=0.2)


@pytest.mark.parametrize("seed", SEEDS)
def test_without_blocking_the_barrier_gives_way(nb, seed):
    careful, reckless = (nb.reckless(switch, seed) for switch in (False, True))
    assert not failures(careful[-2:]) and careful[-1].blocked.sum() == 10
    assert "C ≤ 1.1 × C at the start" in failures(reckless[-1:])
    assert all(step.norm < step.barrier for step in reckless)
    assert careful.result.norm < reckless.result.norm / 2


def test_a_bridge_left_alone_has_its_own_weight_as_an_eigenvalue(nb):
    edges = nb.linalg.isotropic(nb.GRAPHS["three bridges"])
    g = np.random.default_rng(0).standard_normal(193)
    spectrum = np.linalg.eigvalsh(edges.combine(g))
    assert np.abs(spectrum - g[190:, None]).min(axis=1).max() < 1e-9
