"""The default method for MBT and ABT."""

from freshcast.numbered import Numbered
from freshcast.run import Run
from freshcast.search.broadcast.plan import Plan
from freshcast.search.broadcast.rounds import match_rounds
from freshcast.stop import Budget


def good_plan(graph: Numbered, average: bool, budget: Budget, seed: int = 0) -> Plan:
    """The best broadcast that the heuristics find within the budget; there is one even with no budget."""
    best = Plan.of(graph, graph.bfs, average)
    if graph.is_tree:
        return best
    plan = Plan.of(graph, match_rounds(graph, graph.bfs.sizes(graph.counted), budget), average)
    return min(best, plan, key=lambda plan: plan.total)


def search_broadcast(run: Run) -> None:
    run.offer(good_plan(run.graph, run.problem.average, run.budget, run.seed).schedule(run.graph))
