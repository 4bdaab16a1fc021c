import re
import subprocess
import sys

import networkx as nx
import pytest

from freshcast import LimitError, Network, solve
from freshcast.paper import linear
from tests.reference import broadcast_cases, small_cases, tree_cases
from tests.solver.paper.graphs import best_broadcast, random_graph, random_tree

PROBLEMS = ["mbt", "abt", "maxrvc", "avgrvc"]
METHODS = ["paper", "interleave"]
AMPLE = 10**6


def stated_factor(result):
    if result.guarantee.startswith("Optimal"):
        return 1
    match = re.match(r"At most (\d+) times the optimum", result.guarantee)
    return match and int(match[1])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_trees_meet_the_stated_factor(problem, method):
    for case in tree_cases():
        result, optimum = solve(case.network, problem=problem, method=method, steps=0), case.optimum[problem]
        assert result.bound_total <= optimum <= result.total <= stated_factor(result) * optimum
        assert result.optimal or stated_factor(result) > 1


@pytest.mark.parametrize("problem", PROBLEMS)
def test_graphs_with_cycles_against_the_optima(problem):
    cases = [case for case in small_cases() if not case.network.numbered.is_tree]
    for case in cases[PROBLEMS.index(problem) :: len(PROBLEMS)]:
        result = solve(case.network, problem=problem, method="paper", steps=AMPLE)
        assert result.bound_total <= case.optimum[problem] <= result.total


def test_an_lp_on_which_the_interior_point_method_circles_is_still_solved():
    edges = [(0, 1), (1, 2), (1, 3), (3, 4), (3, 5), (4, 5)]
    assert solve(edges, 0, "mbt", method="paper").value >= 4


@pytest.mark.parametrize("problem", ["mbt", "abt"])
def test_larger_graphs_fit_in_a_third_of_the_default_limit(problem):
    """A browser is up to three times slower."""
    for case in broadcast_cases():
        result = solve(case.network, problem=problem, method="paper", steps=5000 // 3)
        assert result.bound_total <= case.optimum[problem] <= result.total
        assert "limit" not in result.guarantee
    assert "limit" not in solve(nx.karate_club_graph(), 0, problem, method="paper", steps=5000 // 3).guarantee


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_terminals(problem, method):
    networks = [make(seed, 8) for seed in range(16) for make in (random_tree, random_graph)]
    for network in [each for each in networks if each.terminals]:
        result = solve(network, problem=problem, method=method, steps=AMPLE, spanning_tree=True)
        one_piece = best_broadcast(network, result.problem.average)
        assert one_piece <= result.total
        assert result.problem.endless or result.bound_total <= one_piece
        assert nx.is_tree(nx.Graph([call[:2] for call in result.schedule.calls]))
        if (factor := stated_factor(result)) is not None:
            assert result.total <= factor * one_piece


@pytest.mark.parametrize(
    ("graph", "problem", "method", "steps", "guarantee"),
    [
        (nx.path_graph, "mbt", "paper", "TreeBroadcast", "Optimal"),
        (nx.path_graph, "abt", "paper", "TreeBroadcast", "Optimal"),
        (nx.path_graph, "maxrvc", "paper", "TreeBroadcast Repetition", "At most 2 times"),
        (nx.path_graph, "avgrvc", "paper", "RegularSchedule", "At most 40 times"),
        (nx.path_graph, "avgrvc", "interleave", "TreeBroadcast Interleaving", "At most 6 times"),
        (nx.path_graph, "abt", "interleave", "TreeBroadcast Interleaving Doubling", "At most 24 times"),
        (nx.cycle_graph, "mbt", "paper", "PoiseBroadcast", "O(log^2 n / log log n)"),
        (nx.cycle_graph, "abt", "paper", "LPBroadcast", "O(log^2 n / log log n)"),
        (nx.cycle_graph, "maxrvc", "paper", "PoiseBroadcast Repetition", "O(log^2 n / log log n)"),
        (nx.cycle_graph, "avgrvc", "paper", "LPBroadcast Interleaving", "O(log^3 n / log log n)"),
        (nx.cycle_graph, "maxrvc", "interleave", "PoiseBroadcast Interleaving", "O(log^3 n / log log n)"),
    ],
)
def test_which_constructions_run(graph, problem, method, steps, guarantee):
    names = ["root", ("a", 1), 2.5, "\x1b[31mred", frozenset(), "last"]
    result = solve(graph(names), problem=problem, method=method, steps=AMPLE)
    assert [type(step).__name__ for step in result.trace.steps] == steps.split()
    assert result.trace.steps[-1].schedule == result.schedule
    assert guarantee in result.guarantee
    text = result.trace.explain()
    assert "\\x1b[31mred" in text
    assert "\x1b" not in text


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_no_one_to_tell_and_nodes_out_of_reach(problem, method):
    for network in (Network([], nodes=["alone"]), Network.of(nx.cycle_graph(4), terminals=[])):
        result = solve(network, problem=problem, method=method)
        assert (result.total, result.optimal, result.schedule.calls) == (0, True, ())
        assert result.trace.explain()
    apart = Network([("x", "y"), (0, 1), (1, 2), (2, 0)], 0, terminals=[2])
    assert solve(apart, problem=problem, method=method, steps=AMPLE).total >= 1


def test_the_lp_gives_the_bound():
    result = solve(nx.complete_graph(8), problem="abt", method="paper", steps=AMPLE)
    assert 15 <= result.bound_total <= 17
    assert result.trace.steps[0].lp.lower_bound == pytest.approx(15)


def test_a_count_of_steps_gives_the_same_schedule_every_time():
    first, second = (solve(nx.karate_club_graph(), method="paper", steps=200) for _ in range(2))
    assert first.schedule == second.schedule
    assert "The limit stopped the LP" in first.guarantee


@pytest.mark.parametrize(("problem", "program"), [("abt", "ABTLP"), ("mbt", "POISELP")])
def test_a_large_lp_is_refused_before_it_is_solved(problem, program, monkeypatch):
    monkeypatch.delattr(linear, "minimise")
    with pytest.raises(LimitError, match=rf"{program} needs [\d,]+ variables .* roughly \d+ s.* 'auto'"):
        solve(nx.grid_2d_graph(17, 17), problem=problem, method="paper")
    with pytest.raises(LimitError, match=rf"{program} needs [\d,]+ variables .* memory allows .* 'auto'"):
        solve(nx.cycle_graph(2000), problem=problem, method="paper", time_limit=10**9)


def test_trees_need_no_scipy():
    code = (
        "import sys, freshcast, freshcast.paper as paper\n"
        "tree = paper.gap_tree(50)\n"
        "paper.regular_tree_schedule(tree), paper.broadcast_on_tree(tree)\n"
        "assert not {'scipy', 'networkx'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
