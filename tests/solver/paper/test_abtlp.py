from collections import Counter

import networkx as nx
import pytest

from freshcast import LimitError, Network
from freshcast.paper import abtlp, solve_abtlp, time_flows
from freshcast.paper.linear import round_up
from freshcast.stop import Budget
from tests.reference import broadcast_cases
from tests.solver.paper.full_lp import full_abtlp, optimum
from tests.solver.paper.graphs import best_broadcast, counted, random_graph

KARATE = Network.of(nx.karate_club_graph())


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.path_graph(5), 10),
        (nx.star_graph(4), 10),
        (nx.cycle_graph(6), 11),
        (nx.complete_graph(8), 15),
        (nx.petersen_graph(), 22),
        (nx.grid_2d_graph(4, 4), 54),
        (KARATE, 114.8787),
    ],
)
def test_the_repaired_lp_has_the_known_values(graph, value):
    solution = solve_abtlp(graph)
    assert solution.optimal
    assert solution.value == pytest.approx(value, abs=1e-4)
    assert solution.lower_bound == pytest.approx(value, abs=1e-4)
    assert round_up(solution.lower_bound) == round(value + 0.4)


@pytest.mark.parametrize("graph", [nx.path_graph(5), nx.star_graph(4), nx.cycle_graph(6)])
def test_the_lp_as_printed_has_optimum_0(graph):
    assert optimum(full_abtlp(Network.of(graph), repaired=False)) == pytest.approx(0)


def test_cuts_give_the_optimum_of_the_full_lp():
    cuts = 0
    for seed in range(25):
        network = random_graph(seed, 12)
        solution, value = solve_abtlp(network), optimum(full_abtlp(network))
        assert value - 1e-4 <= solution.lower_bound <= value + 1e-7
        assert solution.value == pytest.approx(value, abs=1e-4)
        cuts += solution.cuts
    assert cuts


def flow_by(network, solution, terminal, time):
    layers = nx.DiGraph()
    layers.add_edge("source", (network.root, 0), capacity=10**9)
    for now, calls in enumerate(solution.calls[:time]):
        layers.add_edges_from(((v, now), (v, now + 1)) for v in network.nodes)
        for (u, v), share in calls.items():
            layers.add_edge((u, now), (v, now + 1), capacity=round(share * 10**9))
    return nx.maximum_flow_value(layers, "source", (terminal, time)) / 10**9


def assert_feasible(network, solution):
    graph = network.to_networkx()
    for calls in solution.calls:
        busy = Counter()
        for (u, v), share in calls.items():
            assert graph.has_edge(u, v)
            busy.update({u: share, v: share})
        assert max(busy.values(), default=0) <= 1 + 1e-12
    assert list(solution.delays) == counted(network)[1:]
    for v, heard in solution.heard.items():
        carried = [flow_by(network, solution, v, time) for time in range(1, len(heard))]
        assert heard == pytest.approx([0, *carried], abs=1e-5)
        assert solution.delays[v] == pytest.approx(sum(1 - share for share in heard))
    assert solution.value == pytest.approx(sum(solution.delays.values()))


def test_the_calls_are_feasible_and_carry_the_flow_that_is_claimed():
    for seed in range(15):
        solution = solve_abtlp(random_graph(seed))
        assert_feasible(random_graph(seed), solution)
        assert min(heard[-1] for heard in solution.heard.values()) == pytest.approx(1, abs=1e-5)


def test_small_batches_change_nothing(monkeypatch):
    network = Network.of(nx.petersen_graph())
    monkeypatch.setattr(time_flows, "_CELLS_AT_ONCE", 300)
    solution = solve_abtlp(network)
    assert solution.value == pytest.approx(22, abs=1e-4)
    assert_feasible(network, solution)


def test_a_solve_cut_short_says_so_and_is_still_feasible():
    solution = solve_abtlp(KARATE, budget=Budget(steps=170))
    assert not solution.optimal
    assert solution.lower_bound < 114.8787 < solution.value <= 1.1 * solution.lower_bound
    assert "The limit ended the solve" in solution.explain()
    assert_feasible(KARATE, solution)


def bounds_pass_by_pass(network):
    master = abtlp._Master(network.numbered)
    return [abtlp.delay_bound(master.lower_bound).total for _ in abtlp._passes(master, Budget())]


def test_the_bound_is_true_after_any_number_of_passes():
    totals = bounds_pass_by_pass(KARATE)
    assert totals == sorted(totals) and totals[0] < totals[-1] == 115
    for case in broadcast_cases():
        assert max(bounds_pass_by_pass(case.network)) <= case.optimum["abt"]
    for network in (random_graph(seed, 8) for seed in range(40)):
        if network.numbered.count > 1:
            assert max(bounds_pass_by_pass(network.solvable())) <= best_broadcast(network, True)


def test_a_larger_lp_meets_its_bound():
    solution = solve_abtlp(nx.connected_watts_strogatz_graph(70, 4, 0.2, seed=1))
    assert solution.optimal and solution.variables > 1000
    assert solution.lower_bound == pytest.approx(solution.value, abs=1e-4)


def test_a_solve_that_is_still_far_off_at_the_limit_is_an_error():
    hub = nx.star_graph(40)
    hub.add_edge(1, 2)
    with pytest.raises(LimitError, match=r"ABTLP, with [\d,]+ variables .* not solved within the limit"):
        solve_abtlp(hub, budget=Budget(steps=150))
