"""The default method for MBT and ABT: heuristics and proofs that take turns until they meet."""

from freshcast.bounds.broadcast import bottleneck_bounds, quick_bound
from freshcast.numbered import Numbered
from freshcast.run import Run
from freshcast.search.broadcast.anneal import keep_annealing
from freshcast.search.broadcast.plan import Plan
from freshcast.search.broadcast.priorities import by_load, chase_latecomers, start_afresh
from freshcast.search.broadcast.proofs import branch_and_bound, serve_the_hardest
from freshcast.search.broadcast.soft_deadline import keep_softening
from freshcast.search.broadcast.state import NODES_PER_STEP, Engine, Search
from freshcast.stop import Budget


def search_broadcast(run: Run, proof_effort: float = 1.0) -> None:
    graph, average = run.graph, run.problem.average

    def offer(plan: Plan) -> None:
        run.offer(plan.schedule(graph))
        run.budget.spend(2 * graph.n / NODES_PER_STEP)

    started = run.budget.used
    offer(first := Plan.of(graph, graph.bfs, average))
    # A plan found at the last moment has still to be timed and scored, which takes about as long again.
    reserve = run.budget.used - started
    if not run.closed:
        for bound in bottleneck_bounds(graph, average):
            run.prove(bound)
    if run.finished:
        return
    budget = run.budget.share(most=max(0, run.budget.left - reserve))
    search = Search(graph, average, first, run.bound.total, budget, run.seed, offer, run.prove)
    provers = [branch_and_bound(search)]
    if not average:
        provers.insert(0, serve_the_hardest(search))
    search.follow(by_load(search, graph.bfs, 0))
    search.take_turns(_heuristics(search) + [(engine, proof_effort) for engine in provers])


def good_plan(graph: Numbered, average: bool, budget: Budget, seed: int = 0) -> Plan:
    """The best broadcast that the heuristics find within the budget; there is one even with no budget."""
    first = Plan.of(graph, graph.bfs, average)
    if graph.is_tree or budget.expired:
        return first
    search = Search(graph, average, first, 0, budget, seed)
    search.follow(by_load(search, graph.bfs, 0))
    if not budget.expired:
        search.floor = quick_bound(graph, average).total
        search.take_turns(_heuristics(search))
    return search.best


def _heuristics(search: Search) -> list[tuple[Engine, float]]:
    if search.average:
        return [(start_afresh(search), 0.25), (keep_annealing(search), 0.75)]
    return [(chase_latecomers(search), 1.8), (start_afresh(search), 0.4), (keep_softening(search), 0.4)]
