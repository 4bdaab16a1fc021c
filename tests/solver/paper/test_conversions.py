from math import inf, log2
from random import Random

import networkx as nx
import pytest

from freshcast import Call, LimitError, Network, Schedule, ScheduleError, solve
from freshcast.paper import (
    broadcast_by_doubling,
    broadcast_on_tree,
    interleave_broadcast,
    repeat_broadcast,
    truncate_schedule,
)
from freshcast.paper.conversions import without_waste
from freshcast.simulate import delays, latencies, latency_norm, score
from tests.reference import small_cases, tree_cases
from tests.solver.paper.graphs import counted, random_graph

SEEDS = range(60)


def random_endless(seed):
    """Random matchings, with idle rounds, until every edge has been used."""
    network, random = random_graph(seed, 10), Random(seed)
    rounds, unused = [], set(network.edges)
    while unused:
        busy, pairs = set(), []
        for edge in random.sample(network.edges, random.randint(0, len(network.edges))):
            if busy.isdisjoint(edge):
                busy.update(edge)
                pairs.append(edge)
        rounds.append(pairs)
        unused -= set(pairs)
    return network, Schedule.repeating(rounds)


def test_removing_waste_delays_no_one():
    for seed in SEEDS:
        network, schedule = random_endless(seed)
        lean = without_waste(network, schedule)
        before, after = delays(network, schedule), delays(network, lean)
        assert all(after[v] <= before[v] for v in counted(network))
        assert [after[call.v] for call in lean.calls] == [call.round for call in lean.calls]
        assert all(lean.rounds())
        assert lean.length == score(network, lean, "mbt")


def test_a_repeated_broadcast_at_most_doubles():
    for seed in SEEDS:
        network, schedule = random_endless(seed)
        steps = repeat_broadcast(network, schedule)
        assert score(network, steps.schedule, "maxrvc") <= 2 * score(network, steps.broadcast, "mbt") - 1


def test_the_factor_2_on_trees_against_the_optima():
    for case in tree_cases():
        repeated = repeat_broadcast(case.network, broadcast_on_tree(case.network, "mbt").schedule)
        assert score(case.network, repeated.schedule, "maxrvc") <= 2 * case.optimum["maxrvc"] - 1


def test_staying_fresh_is_no_easier_than_one_broadcast():
    for case in small_cases():
        assert case.optimum["abt"] <= case.optimum["avgrvc"]
        assert case.optimum["mbt"] <= case.optimum["maxrvc"] <= 2 * case.optimum["mbt"] - 1


def interleaved_rounds(t):
    """On a path, the call to node i stands for round i."""
    steps = interleave_broadcast(nx.path_graph(t + 1), Schedule.once([(i, i + 1)] for i in range(t)))
    played = [pairs[0][1] if pairs else None for pairs in steps.schedule.rounds()]
    assert played == [each for number in range(steps.block_count) for each in steps.block(number)]
    return played


def windows(played, t):
    """For each i, the longest stretch that it takes to see rounds 1 to i in order."""
    longest = [0] * (t + 1)
    for start in range(len(played)):
        wanted, length = 1, 0
        while wanted <= t:
            length += 1
            if played[(start + length - 1) % len(played)] == wanted:
                longest[wanted] = max(longest[wanted], length)
                wanted += 1
    return longest


@pytest.mark.parametrize("t", [*range(1, 19), 31, 32, 33, 64, 69])
def test_the_interleaving_window(t):
    for i, window in enumerate(windows(interleaved_rounds(t), t)):
        assert window <= 2 * i * (int(log2(t)) + 1)


def test_the_window_as_printed_is_too_short():
    assert windows(interleaved_rounds(1), 1)[1] > 2 * 1 * log2(1)
    assert windows(interleaved_rounds(4), 4)[4] == 20 > 2 * 4 * log2(4)


def test_interleaving_bounds_each_latency_by_its_delay():
    for seed in SEEDS:
        network, schedule = random_endless(seed)
        steps = interleave_broadcast(network, schedule)
        rounds = score(network, steps.schedule, "maxrvc") + steps.schedule.period
        worst, heard = (
            latencies(network, steps.schedule, rounds).max(axis=0),
            delays(network, steps.broadcast),
        )
        assert all(worst[v] <= 2 * steps.places * heard[v] for v in counted(network))


def test_doubling_tells_each_node_within_4_times_its_latency():
    slow_start = (Network.of(nx.star_graph(2)), Schedule([Call(0, 1, 1, 40), Call(0, 2, 37, 40)]))
    for network, schedule in [slow_start, *map(random_endless, SEEDS)]:
        steps = broadcast_by_doubling(network, schedule)
        latency, heard = latencies(network, schedule, steps.time)[-1], delays(network, steps.schedule)
        assert all(heard[v] <= 4 * latency[v] for v in counted(network))
        assert score(network, steps.schedule, "abt") <= 4 * score(network, schedule, "avgrvc")


def test_doubling_tells_first_the_node_that_heard_last():
    star = Network.of(nx.star_graph(12))
    steps = broadcast_by_doubling(star, Schedule.repeating([(0, v)] for v in range(1, 13)))
    assert steps.pieces == ((12, 12), (11, 12), (9, 12), (5, 12), (1, 12))
    assert [call.v for call in steps.schedule.calls] == [12, 11, 9, 10, 5, 6, 7, 8, 1, 2, 3, 4]


def test_the_factor_4_against_the_optima():
    met = 0
    for case in small_cases():
        fresh = solve(case.network, method="greedy")
        total = score(case.network, broadcast_by_doubling(case.network, fresh.schedule).schedule, "abt")
        assert case.optimum["abt"] <= total <= 4 * fresh.total
        met += fresh.total == case.optimum["avgrvc"]
    assert met > 50, "many of these schedules are optimal, so the factor is held against the optimum itself"


@pytest.mark.parametrize("p", [1, 1.5, 2, 5, inf])
def test_truncation_at_most_doubles_the_norm(p):
    for seed in range(30):
        network, schedule = random_endless(seed)
        steps, norm = truncate_schedule(network, schedule, p), latency_norm(network, schedule, p)
        assert norm < steps.period == steps.schedule.period <= norm + 1 + 1e-9
        assert steps.schedule.rounds() == schedule.rounds(steps.period)
        assert latency_norm(network, steps.schedule, p) <= 2 * norm + 1e-9
        assert f"first {steps.period} rounds" in steps.explain()


def test_cutting_after_the_average_can_leave_nodes_out():
    star = Network.of(nx.star_graph(7))
    schedule = Schedule.repeating([(0, v)] for v in range(1, 8))
    average = score(star, schedule, "avgrvc") / 8
    with pytest.raises(ScheduleError, match="stale for ever"):
        score(star, Schedule.repeating(schedule.rounds(int(average) + 1)), "avgrvc")
    assert score(star, truncate_schedule(star, schedule).schedule, "avgrvc") <= 2 * 8 * average


@pytest.mark.parametrize("convert", [repeat_broadcast, interleave_broadcast, broadcast_by_doubling])
def test_a_schedule_that_leaves_someone_out_is_refused(convert):
    with pytest.raises(ScheduleError, match="never reaches '2'"):
        convert(nx.path_graph(3), Schedule([Call(0, 1, 1, 2)]))


@pytest.mark.parametrize("convert", [truncate_schedule, broadcast_by_doubling])
def test_a_schedule_too_long_to_write_out_is_refused(convert):
    with pytest.raises(LimitError, match=r"would write out 10,000,00\d rounds"):
        convert(nx.path_graph(2), Schedule([Call(0, 1, 10**7, 10**7)]))
