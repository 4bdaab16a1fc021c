"""Hands schedules to the run, and keeps track of what that costs."""

from collections.abc import Sequence

from freshcast.run import Run
from freshcast.search.freshness.rota import NEVER, RepeatingCall, Rota, steady_ages, to_calls, total

_STEPS_PER_CALL = 0.006


class Offers:
    def __init__(self, run: Run) -> None:
        self.run = run
        # Steps for one pass over the whole network that cannot be interrupted. The search measures it.
        self.pass_steps = 0.0

    @property
    def best(self) -> float:
        return float("inf") if self.run.best is None else self.run.best.total

    def affords(self, passes: float) -> bool:
        return not self.run.closed and self.run.budget.left > passes * self.pass_steps

    def spend_a_pass(self) -> None:
        self.run.budget.spend(0.002 * self.run.graph.n + 0.001 * len(self.run.graph.edges))

    def calls(self, calls: Sequence[RepeatingCall]) -> int:
        self.run.budget.spend(0.3 + _STEPS_PER_CALL * len(calls))
        return self.run.offer(self.run.graph.schedule(calls))

    def rota(self, rota: Rota) -> int:
        self.run.budget.spend(0.5 + 0.001 * rota.size)
        return self.calls(to_calls(self.run.graph, rota))

    def rota_if_better(self, rota: Rota | None) -> None:
        """For a rota that is not scored yet, and may leave someone out."""
        graph = self.run.graph
        if rota is not None:
            if total(graph, steady_ages(rota, graph.root), self.run.problem.average) < min(self.best, NEVER):
                self.rota(rota)
