"""The order of the search's stages, and their shares of the budget."""

from collections import Counter
from dataclasses import replace

import numpy as np

from freshcast.bounds.freshness import prove_strong_bounds
from freshcast.exact.freshness import MOST_NODES as MOST_FOR_A_PROOF
from freshcast.exact.freshness import close_gap
from freshcast.numbered import RootedTree
from freshcast.paper.regular import regular_schedule
from freshcast.run import Run
from freshcast.schedule import Schedule
from freshcast.search.broadcast import good_plan
from freshcast.search.freshness import fluid, race
from freshcast.search.freshness.offers import Offers
from freshcast.search.freshness.regraft import grow
from freshcast.search.freshness.rota import from_calls, steady_ages, total
from freshcast.search.freshness.starts import parallel_edges_together, wrapped_broadcast
from freshcast.search.freshness.trees import TreeSearch, one_period
from freshcast.stop import Budget

_FIRST_LAP = 5000  # steps; a longer search runs laps of doubling length, so that it is good early too
_LAP_BEFORE_A_PROOF = 30
_USUALLY_PROVED = 14  # nodes
_PERIODS = (4, 6, 5, 8, 3, 12, 7, 16, 24)  # for rotas on the whole graph, the most often useful first


def search_freshness(run: Run) -> None:
    if run.graph.count == 1:
        run.offer(Schedule())
        return
    search = _Search(run)
    # The last offer costs a simulation, which must fit in the time too.
    with run.within(run.budget.share(1, most=max(0.0, run.budget.left - search.offers.pass_steps))):
        search.improve()


class _Search:
    def __init__(self, run: Run) -> None:
        """Offers the schedules that come at any budget."""
        self.run, self.graph, self.average = run, run.graph, run.problem.average
        self.offers, self.random = Offers(run), np.random.default_rng(run.seed)
        self.on_a_tree = run.spanning_tree or run.graph.is_tree
        graph, before = run.graph, run.budget.used
        self.priority = graph.bfs.sizes(graph.counted)
        tree = graph.bfs if graph.is_tree else grow(graph, self.priority, 3)
        run.budget.spend(0.002 * graph.n + 0.001 * len(graph.edges))
        self.offers.calls(one_period(tree, graph.counted, self.average).calls())
        # On a small network the first pass mostly measures the loading of code.
        self.offers.pass_steps = min(run.budget.used - before, 0.1 * (graph.n + len(graph.edges)))
        if graph.is_tree and self.average and not run.closed:
            # The paper's schedule is seldom the better one, but its guarantee then carries over.
            self.offers.calls(list(regular_schedule(tree, graph.counted).calls()))
        self.trees = TreeSearch(self.offers, tree, self.random)
        self.race: race.Race | None = None

    def improve(self) -> None:
        run, offers, budget = self.run, self.offers, self.run.budget
        if not self.on_a_tree and offers.affords(3):
            if (rota := parallel_edges_together(self.graph, budget.share(0.5))) is not None:
                offers.rota(rota)
        if self.graph.n <= MOST_FOR_A_PROOF and not run.finished:
            # The proof keeps a schedule that it cannot beat, so first look for one with a short period.
            self.trees.plan(budget.share(0.1))
            self._anneal_briefly(budget.share(0.1, most=_LAP_BEFORE_A_PROOF))
            close_gap(run, budget.share(0.8 if self.graph.n <= _USUALLY_PROVED else 0.4))
        if not offers.affords(2):
            return
        plan = None
        if not self.graph.is_tree and offers.affords(12):
            plan = good_plan(self.graph, self.average, budget.share(0.05, most=_FIRST_LAP / 10), run.seed)
            self.priority = plan.tree.sizes(self.graph.counted)
            grown = [grow(self.graph, self.priority, most) for most in (3, 2, 4) if offers.affords(30)]
            self.trees.choose([self.trees.tree, plan.tree, *grown], budget.share(0.1))
        self.trees.plan(budget.share(0.7 if self.on_a_tree else 0.15))
        if offers.affords(3):
            prove_strong_bounds(run, plan, budget.share(0.25))
        length = _FIRST_LAP
        while offers.affords(3):
            before = budget.used
            self._lap(budget.share(1, most=length if budget.left > 1.5 * length else budget.left))
            if self.graph.is_tree and (self.race is None or not self.race.lanes) or budget.used == before:
                return
            length *= 2

    def _anneal_briefly(self, budget: Budget) -> None:
        runners = self._race()
        if not self.on_a_tree:
            for period in self._periods(4):
                runners.enter(wrapped_broadcast(self.graph, self.priority, period))
        self._enter_trees(runners)
        runners.heat(budget, 0.5)

    def _lap(self, budget: Budget) -> None:
        trees, offers = self.trees, self.offers
        if self.graph.n > race.MOST_NODES:
            if not self.on_a_tree:
                self._settle(budget.share(0.85))
            trees.regraft(budget.share(0.6))
            trees.stagger(budget)
            return
        trees.regraft(budget.share(0.3 if self.on_a_tree else 0.1))
        if not self.on_a_tree:
            runners = self._race()
            for period in self._periods(int(np.clip(2 * budget.left / self.graph.n / 4, 2, 6))):
                if runners.has_room_for(period):
                    runners.enter(wrapped_broadcast(self.graph, self.priority, period))
            runners.heat(budget.share(0.25))
        if self.on_a_tree or trees.cost <= 1.03 * self._race().best:
            trees.regraft(budget.share(0.55))
        trees.stagger(budget.share(0.4))
        if not offers.affords(3):
            return
        runners = self._race()
        self._enter_trees(runners)
        runners.keep(2)
        runners.heat(budget.share(0.35), 0.7)
        runners.keep(1)
        runners.double_the_leader()
        runners.heat(budget.share(0.5), 0.5)
        runners.keep(1)
        runners.heat(budget, 0.4)

    def _race(self) -> race.Race:
        if self.run.spanning_tree and not self.graph.is_tree:
            self.race = race.Race(
                self.offers, replace(self.graph, edges=_edges(self.trees.tree)), self.random
            )
        elif self.race is None:
            self.race = race.Race(self.offers, self.graph, self.random)
        return self.race

    def _enter_trees(self, runners: race.Race) -> None:
        for plan in [plan for plan in self.trees.plans if runners.has_room_for(plan.common)][-2:]:
            runners.enter(from_calls(self.graph.n, plan.timetable.calls()))

    def _periods(self, count: int) -> list[int]:
        """Periods that leave each node a round to hear and one for each dead end next to it."""
        graph = self.graph
        leaves = Counter(
            around[0]
            for v, around in enumerate(graph.adjacency)
            if len(around) == 1 and graph.counted[v] and v != graph.root
        )
        shortest = max((number + (hub != graph.root) for hub, number in leaves.items()), default=0)
        return [period for period in _PERIODS if period >= shortest][:count]

    def _settle(self, budget: Budget) -> None:
        graph, offers = self.graph, self.offers
        periods = self._periods(2)
        for period in periods:
            if offers.affords(4):
                self._offer_if_better(wrapped_broadcast(graph, self.priority, period))
        if periods and budget.left > 25 * fluid.steps_for_a_pass(graph, periods[-1]) + 2 * offers.pass_steps:
            part = budget.share(1, most=budget.left - 2 * offers.pass_steps)
            self._offer_if_better(fluid.settle(graph, periods[-1], part, self.random))

    def _offer_if_better(self, rota: np.ndarray) -> None:
        self.run.budget.spend(0.002 * self.graph.n + 0.001 * len(self.graph.edges))
        if total(self.graph, steady_ages(rota, self.graph.root), self.average) < min(self.offers.best, 2**24):
            self.offers.rota(rota)


def _edges(tree: RootedTree) -> list[tuple[int, int]]:
    return [(min(v, tree.parent[v]), max(v, tree.parent[v])) for v in tree.order[1:]]
