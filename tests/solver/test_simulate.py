"""The simulator, held against a naive one written from the paper's definition of views."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freshcast import Call, InputError, LimitError, Network, Schedule, ScheduleError
from freshcast.simulate import delays, latencies, latency_norm, score, validate, worst_moment

PATH = Network([("a", "b"), ("b", "c")])


def pairs_in(calls, t):
    return [
        (u, v)
        for u, v, first, every in calls
        if t == first or (every and t > first and (t - first) % every == 0)
    ]


def naive_latencies(network, calls, rounds):
    view = dict.fromkeys(network.nodes, 0)
    rows = [[0] * len(view)]
    for t in range(1, rounds + 1):
        for u, v in pairs_in(calls, t):
            view[u] = view[v] = max(view[u], view[v])
        view[network.root] = t
        rows.append([t - view[node] for node in network.nodes])
    return rows


def naive_delays(network, calls, rounds):
    heard = {network.root: 0}
    for t in range(1, rounds + 1):
        for u, v in pairs_in(calls, t):
            if u in heard or v in heard:
                heard.setdefault(u, t)
                heard.setdefault(v, t)
    return heard


def first_clash(calls):
    for t in range(1, 25):
        ends = [end for pair in pairs_in(calls, t) for end in pair]
        if len(ends) != len(set(ends)):
            return t
    return None


@st.composite
def cases(draw, legal=True):
    n = draw(st.integers(2, 6))
    edges = [(draw(st.integers(0, v - 1)), v) for v in range(1, n)]
    node = st.integers(0, n - 1)
    edges += draw(st.lists(st.tuples(node, node).filter(lambda e: e[0] != e[1]), max_size=4))
    network = Network(edges, draw(node), terminals=draw(st.none() | st.lists(node)))
    calls = []
    for u, v in edges + draw(st.lists(st.sampled_from(edges), max_size=6)):
        every = draw(st.sampled_from([12, 6, 4, 8, 3, 2, 1, None]))
        start = draw(st.integers(0, 11))
        for shift in range(every or 1):
            call = Call(u, v, (start + shift) % (every or 12) + 1, every)
            if not legal or first_clash([*calls, call]) is None:
                calls.append(call)
                break
    return network, calls


@settings(max_examples=400)
@given(cases())
def test_agrees_with_the_definition_of_views(case):
    network, calls = case
    schedule, rounds = Schedule(calls), 130
    rows = naive_latencies(network, calls, rounds)
    assert latencies(network, schedule, rounds).tolist() == rows
    heard = naive_delays(network, calls, rounds)
    assert delays(network, schedule) == heard

    counted = {network.root, *(network.nodes if network.terminals is None else network.terminals)}
    for problem, combine in (("mbt", max), ("abt", sum)):
        if counted <= set(heard):
            assert score(network, schedule, problem) == combine(heard[node] for node in counted)
        else:
            with pytest.raises(ScheduleError, match="never reaches"):
                score(network, schedule, problem)

    rows = np.array(rows)[:, [node in counted for node in network.nodes]]
    if rows.max() > 100:
        with pytest.raises(ScheduleError, match="stale for ever"):
            score(network, schedule, "avgrvc")
        return
    for problem, series in (("maxrvc", rows.max(axis=1)), ("avgrvc", rows.sum(axis=1))):
        moment = worst_moment(network, schedule, problem)
        assert moment.total == series.max() == series[moment.time]
    for p in (1, 2, 3.5, math.inf):
        assert latency_norm(network, schedule, p) == pytest.approx(np.linalg.norm(rows, p, axis=1).max())


@settings(max_examples=300)
@given(cases(legal=False))
def test_rejects_exactly_the_schedules_with_a_node_in_two_calls(case):
    network, calls = case
    if first_clash(calls) is None:
        validate(network, Schedule(calls))
        return
    with pytest.raises(ScheduleError, match="two calls") as error:
        validate(network, Schedule(calls))
    _, named_round, named_node, *_ = str(error.value).replace(":", "").replace("'", "").split()
    assert sum(int(named_node) in pair for pair in pairs_in(calls, int(named_round))) >= 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (Call("a", "c", 3), "Round 3: 'a' cannot call 'c'"),
        (Call("a", "a", 1), "cannot call itself"),
        (Call("a", "z", 2), "Round 2: 'z' is not a node"),
        (Call(["a"], "b", 2), "is not a node"),
        (Call("a", "b", 0), "round '0'"),
        (Call("a", "b", 1.5), "round '1.5'"),
        (Call("a", "b", True), "round 'True'"),
        (Call("a", "b", 10**5000), "huge"),
        (Call("a", "b", 1, 0), "every '0'"),
        (Call("a", "b", 3, 2), "as late as round 3"),
    ],
    ids=range(10),
)
def test_names_what_is_wrong_with_a_call(call, message):
    with pytest.raises(ScheduleError, match=message):
        validate(PATH, Schedule([call]))


def test_numpy_integers_are_rounds_too():
    assert score(PATH, Schedule([("a", "b", np.int64(1)), ("b", "c", np.int32(2))]), "mbt") == 2


def test_the_hypercube_is_fresh_with_its_dimensions_in_turn():
    cube = Network([(v, v ^ 1 << d) for v in range(32) for d in range(5)])
    schedule = Schedule.repeating([[(v, v | 1 << d) for v in range(32) if not v >> d & 1] for d in range(5)])
    assert (score(cube, schedule, "maxrvc"), score(cube, schedule, "avgrvc")) == (5, 4 * 32 + 1)


def test_a_worst_moment_after_a_long_start_is_found():
    n = 20_000
    ring = Network.of(nx.cycle_graph(n))
    schedule = Schedule(Call(v, (v + 1) % n, v % 2 + 1, 2) for v in range(n))
    assert score(ring, schedule, "maxrvc") == n // 2
    assert score(ring, Schedule(schedule.calls[:-1]), "maxrvc") == n


def test_coprime_periods_are_refused_where_they_would_take_too_long():
    primes = [101, 103, 107, 109, 113, 127]
    star = Network.of(nx.star_graph(6))
    schedule = Schedule(Call(0, leaf, leaf, 6 * prime) for leaf, prime in enumerate(primes, 1))
    assert score(star, schedule, "maxrvc") == 6 * 127
    assert score(star, schedule, "mbt") == 6
    with pytest.raises(LimitError, match="too much work"):
        score(star, schedule, "avgrvc")


def test_bad_arguments():
    schedule = Schedule.repeating([[("a", "b")], [("b", "c")]])
    with pytest.raises(InputError, match="at least 1"):
        latency_norm(PATH, schedule, 0.5)
    with pytest.raises(InputError, match="no worst moment"):
        worst_moment(PATH, schedule, "mbt")
    with pytest.raises(InputError, match="negative"):
        latencies(PATH, schedule, -1)
