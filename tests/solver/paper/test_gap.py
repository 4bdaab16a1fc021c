from math import ceil, log2

import pytest

from freshcast import InputError, Network, solve
from freshcast.paper import gap_bounds, gap_tree


def test_the_size_and_abt_at_10_000():
    bounds = gap_bounds(10_000)
    assert len(gap_tree(10_000).nodes) == bounds.nodes == 8189
    assert bounds.abt == pytest.approx(16.2, abs=0.05)


@pytest.mark.parametrize("n", [2, 3, 7, 8, 17, 18, 50, 333, 1000])
def test_the_bounds_hold_on_the_tree_itself(n):
    tree, bounds = gap_tree(n), gap_bounds(n)
    assert tree.numbered.is_tree
    assert solve(tree, problem="abt", method="paper").value == pytest.approx(bounds.abt)
    assert bounds.abt <= 4.5 * log2(n)
    for method in ("paper", "interleave", "greedy"):
        assert bounds.lemma <= bounds.sharp <= solve(tree, method=method).value + 1e-9


@pytest.mark.parametrize("n", [2, 4, 6, 7, 8, 10])
def test_the_bounds_are_below_the_proved_optimum(n):
    best = solve(gap_tree(n), method="exact", steps=5000)
    assert best.optimal
    assert gap_bounds(n).sharp <= best.value + 1e-9


def test_the_gap_grows_like_log_n():
    ratios = []
    for power in range(8, 33, 4):
        bounds = gap_bounds(2**power)
        assert bounds.abt <= 1.6 * power
        assert bounds.lemma >= power**2 / 60
        ratios.append(bounds.sharp / bounds.abt)
    assert ratios == sorted(ratios)
    assert ratios[-1] > 1.4 * ratios[0]


def test_the_tree_as_printed_has_linear_abt():
    n, edges, top, i = 10_000, [], 1, 0
    while top <= n:
        i += 1
        size = ceil(n / (2 * i * i))
        edges += [(0, top), *((top + (place - 1) // 2, top + place) for place in range(1, size))]
        top += size
    assert solve(Network(edges), problem="abt", method="paper").value > 3 * 4.5 * log2(n)


@pytest.mark.parametrize("n", [1, -5, 2.5, "100"])
def test_a_bad_size_is_refused(n):
    with pytest.raises(InputError, match="whole number n of 2 or more"):
        gap_tree(n)
