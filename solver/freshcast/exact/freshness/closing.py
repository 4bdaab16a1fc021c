"""Closes the gap between a run's best endless schedule and its bound, on a small network."""

from collections.abc import Iterator
from dataclasses import replace

from freshcast.exact.freshness.shapes import spanning_trees
from freshcast.exact.freshness.spread import Matching, Spread
from freshcast.exact.freshness.walk import Walker
from freshcast.numbered import Numbered
from freshcast.run import Bound, Run
from freshcast.schedule import Schedule
from freshcast.simulate import latencies
from freshcast.stop import Budget

MOST_NODES = 17

_STEPS_A_STATE = 0.1
_STATES_FOR_EACH_ON_THE_BOUND = 3
_NO_BETTER_SCHEDULE = "An exhaustive search shows that no schedule, whatever its period, scores below this."
_NO_BETTER_TREE = (
    "An exhaustive search of every spanning tree shows that no schedule on one scores below this."
)


def close_gap(run: Run, budget: Budget) -> None:
    """Improve the run's schedule and bound until they meet or the budget ends. It must have a schedule."""
    if run.closed or run.graph.n > MOST_NODES or budget.expired:
        return
    if run.spanning_tree and not run.graph.is_tree:
        _try_every_tree(run, budget)
    elif spread := Spread.of(run.graph, budget):
        _close_from_both_sides(run, spread, budget)


def _close_from_both_sides(run: Run, spread: Spread, budget: Budget) -> None:
    """Only the search from above can finish the proof; the one from below pays off if time runs out."""
    run.prove(Bound(_best_broadcast(run, spread), _NO_BETTER_SCHEDULE))
    from_below = _raise_bound(run, spread)
    for states, _ in enumerate(_improve(run, run.graph, spread), 1):
        budget.spend(_STEPS_A_STATE)
        if states % _STATES_FOR_EACH_ON_THE_BOUND == 0:
            next(from_below, None)
            budget.spend(_STEPS_A_STATE)
        if run.closed or budget.expired:
            return
    run.prove(Bound(_best(run), _NO_BETTER_SCHEDULE))


def _try_every_tree(run: Run, budget: Budget) -> None:
    if (trees := spanning_trees(run.graph, budget)) is None:
        return
    for parents in trees:
        tree = replace(run.graph, edges=[(min(edge), max(edge)) for edge in parents.items()])
        if run.closed or (spread := Spread.of(tree, budget)) is None:
            return
        for _ in _improve(run, tree, spread):
            budget.spend(_STEPS_A_STATE)
            if budget.expired:
                return
    run.prove(Bound(_best(run), _NO_BETTER_TREE))


def _improve(run: Run, graph: Numbered, spread: Spread) -> Iterator[None]:
    """Offer better and better schedules on ``graph``. Ends only when there is none better."""
    floor = _best_broadcast(run, spread)
    if _best(run) <= floor:
        return
    walker = Walker(graph, spread, run.problem.average, _best(run))
    while _best(run) > floor and (cycle := (yield from walker.find_cycle(_best(run) - 1))):
        _offer(run, cycle)
        yield


def _raise_bound(run: Run, spread: Spread) -> Iterator[None]:
    while (limit := run.bound.total) < _best(run) - 1:
        if cycle := (yield from Walker(run.graph, spread, run.problem.average, limit).find_cycle(limit)):
            _offer(run, cycle)
            return
        run.prove(Bound(limit + 1, _NO_BETTER_SCHEDULE))
        yield


def _best(run: Run) -> int:
    assert run.best is not None
    return run.best.total


def _best_broadcast(run: Run, spread: Spread) -> int:
    """MBT or the total of ABT, which no endless schedule beats."""
    return int((spread.delay_to_go if run.problem.average else spread.rounds_to_go)[0])


def _offer(run: Run, cycle: list[Matching]) -> None:
    """Offer the cycle without the calls whose ends are equally fresh."""
    labels, period = run.graph.labels, len(cycle)
    whole = Schedule.repeating([(labels[u], labels[v]) for u, v in matching] for matching in cycle)
    settled = -(-_best(run) // period) * period
    before = latencies(run.network, whole, settled + period)[settled:].tolist()
    run.offer(
        run.graph.schedule(
            (u, v, slot + 1, period) if before[slot][u] < before[slot][v] else (v, u, slot + 1, period)
            for slot, matching in enumerate(cycle)
            for u, v in matching
            if before[slot][u] != before[slot][v]
        )
    )
