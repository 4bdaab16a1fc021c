"""Lower bounds on MaxRVC and AvgRVC. docs/freshness-search.md has their proofs."""

from typing import TYPE_CHECKING

from freshcast.bounds.broadcast import quick_bound
from freshcast.bounds.freshness.deadlines import deadline_bound
from freshcast.bounds.freshness.gates import Gates
from freshcast.bounds.freshness.rates import rate_bound
from freshcast.run import Bound, Run
from freshcast.stop import Budget

if TYPE_CHECKING:
    from freshcast.search.broadcast.plan import Plan

_QUICK_STEPS = 10
_MOST_NODES_FOR_QUICK_GATES = 5000


def from_broadcast(bound: Bound) -> Bound:
    """AvgRVC is at least ABT and MaxRVC at least MBT, because each piece of news spreads as a broadcast."""
    reason = bound.reason[0].lower() + bound.reason[1:]
    return Bound(bound.total, f"Every piece of news needs a broadcast of its own, and {reason}")


def prove_quick_bounds(run: Run) -> None:
    graph = run.graph
    run.prove(from_broadcast(quick_bound(graph, run.problem.average)))
    run.budget.spend(0.004 * graph.n + 0.001 * len(graph.edges))
    if graph.n <= _MOST_NODES_FOR_QUICK_GATES:
        # A count of steps of its own makes this bound the same on every machine.
        _prove_by_gates(run, Budget(steps=_QUICK_STEPS + 0.005 * graph.n), most_passes=30)


def prove_strong_bounds(run: Run, plan: "Plan | None", budget: Budget) -> None:
    _prove_by_gates(run, budget.share(0.5), most_passes=300)


def _prove_by_gates(run: Run, budget: Budget, most_passes: int) -> None:
    budget.spend(0.003 * run.graph.n + 0.0005 * len(run.graph.edges))
    if (gates := Gates.of(run.graph)).has_cut_node or len(gates.parent) > 1 and gates.parent.count(0) > 2:
        if run.problem.average:
            run.prove(rate_bound(gates, budget, most_passes))
        else:
            run.prove(deadline_bound(gates, run.bound.total, budget))
