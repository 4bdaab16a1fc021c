"""Methods ``paper`` and ``interleave``: the paper's algorithm for the problem and the graph, unchanged."""

from dataclasses import dataclass
from importlib import import_module

from freshcast.paper import linear, wording
from freshcast.paper.abtlp import delay_bound
from freshcast.paper.conversions import broadcast_by_doubling, interleave_broadcast, repeat_broadcast
from freshcast.paper.pipelines import LPBroadcast, PoiseBroadcast, average_broadcast, minimum_broadcast
from freshcast.paper.trees import TreeBroadcast, broadcast_on, regular_tree_schedule
from freshcast.problem import Problem
from freshcast.result import Trace
from freshcast.run import Bound, Run
from freshcast.schedule import Schedule
from freshcast.simulate import score
from freshcast.stop import Budget

Broadcast = TreeBroadcast | PoiseBroadcast | LPBroadcast


@dataclass(frozen=True, repr=False)
class Steps:
    """The trace of a result: the constructions that were run, each on the schedule of the one before."""

    steps: tuple[Trace, ...]

    def explain(self) -> str:
        return wording.paragraphs(*(step.explain() for step in self.steps))


def solve_paper(run: Run) -> None:
    problem = run.problem
    if run.graph.count == 1:
        _finish(run, Schedule(), "Optimal: no one but the root has to hear.", _broadcast(run))
    elif problem is Problem.AVGRVC and run.graph.is_tree:
        _broadcast(run)  # for its bound alone
        regular = regular_tree_schedule(run.network)
        _finish(run, regular.schedule, "At most 40 times the optimum, as the network is a tree.", regular)
    elif problem is Problem.AVGRVC:
        solve_interleave(run)
    elif problem is Problem.MAXRVC:
        first = _broadcast(run)
        repeated = repeat_broadcast(run.network, first.schedule)
        _finish(run, repeated.schedule, _guarantee(first, "repeated", 2, 0), first, repeated)
    else:
        first = _broadcast(run)
        _finish(run, first.schedule, _guarantee(first, "", 1, 0), first)


def solve_interleave(run: Run) -> None:
    """Interleave the paper's broadcast. For MBT and ABT, the doubling construction then turns it back."""
    if run.graph.count == 1:
        return solve_paper(run)
    first = _broadcast(run)
    woven = interleave_broadcast(run.network, first.schedule)
    if run.problem.endless:
        _finish(run, woven.schedule, _guarantee(first, "interleaved", 2 * woven.places, 1), first, woven)
    else:
        back = broadcast_by_doubling(run.network, woven.schedule)
        guarantee = _guarantee(first, "interleaved and turned back by doubling", 8 * woven.places, 1)
        _finish(run, back.schedule, guarantee, first, woven, back)


def _broadcast(run: Run) -> Broadcast:
    """The paper's broadcast for the average or the maximum, and the bound that comes with it.

    The bounds hold for endless schedules too, because each piece of news spreads by a broadcast.
    """
    graph, problem = run.graph, Problem.ABT if run.problem.average else Problem.MBT
    if graph.is_tree or graph.count == 1:
        best = broadcast_on(graph, graph.bfs.pruned(graph.counted), problem)
        reason = "Even one piece of news cannot spread faster than by the best broadcast on this tree."
        run.prove(Bound(score(run.network, best.schedule, problem), reason))
        return best
    budget = _after_loading_scipy(run.budget)
    if problem.average:
        rounded = average_broadcast(run.network, budget=budget)
        run.prove(delay_bound(rounded.lp.lower_bound))
        return rounded
    poised = minimum_broadcast(run.network, budget=budget)
    reason = (
        "A broadcast of T rounds makes a tree of degree and depth at most T, and even a fractional tree "
        "needs this much of one of them (POISELP)."
    )
    run.prove(Bound(linear.round_up((poised.fractional.lower_bound or 0) / 2), reason))
    return poised


def _after_loading_scipy(budget: Budget) -> Budget:
    """In a browser the import alone can take the whole limit, so the clock starts after it."""
    left = budget.left
    import_module("scipy.optimize")
    import_module("scipy.sparse.csgraph")
    return Budget(seconds=left / 1000) if budget.timed else budget


def _guarantee(first: Broadcast, then: str, factor: int, logs: int) -> str:
    """For a broadcast that is ``then`` changed at a loss of ``factor``, which is O(log^logs n)."""
    if isinstance(first, TreeBroadcast):
        if not then:
            return "Optimal, as the network is a tree."
        return f"At most {factor} times the optimum: the best broadcast on this tree is {then}."
    program = "ABTLP" if isinstance(first, LPBroadcast) else "POISELP"
    sentence = (
        f"Within a factor O(log^{2 + logs} n / log log n) of the optimum: {program} is rounded to a broadcast"
        f"{then and f', which is {then}'}."
    )
    if isinstance(first, LPBroadcast) and not first.lp.optimal:
        sentence += " The limit stopped the LP within 10% of its optimum, which changes only the constant."
    return sentence


def _finish(run: Run, schedule: Schedule, guarantee: str, *steps: Trace) -> None:
    run.guarantee, run.trace = guarantee, Steps(steps)
    run.offer(schedule)
