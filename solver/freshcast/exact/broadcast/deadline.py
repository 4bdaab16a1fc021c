"""Whether some chosen nodes can all hear by a given round, as a satisfiability problem.

Only the calls that could bring the news to a chosen node in time get a variable. So a few far nodes of a
large network make a small problem, and if even they cannot be served, no broadcast meets the deadline.
"""

from collections import defaultdict
from collections.abc import Iterable

from freshcast.exact.broadcast.clauses import Clauses
from freshcast.numbered import Numbered
from freshcast.stop import Budget

_CALLS_PER_STEP = 70


class Deadline:
    def __init__(self, graph: Numbered, rounds: int) -> None:
        self.graph, self.rounds = graph, rounds
        self.targets: list[int] = []
        self.size = 0
        self._clauses = Clauses()
        self._knows: dict[tuple[int, int], int] = {}  # (node, round): it has heard by then
        self._calls: dict[tuple[int, int], list[tuple[int, int]]] = {}  # (node, round): callers and literals
        self._turns: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._unexplained: list[tuple[int, int]] = []

    def add(self, targets: Iterable[int]) -> None:
        """Demand that these nodes, none of them the root, hear in time too."""
        for v in targets:
            self.targets.append(v)
            in_reach = self.graph.bfs.depth[v] <= self.rounds
            self._clauses.require(*([self._literal(v, self.rounds)] if in_reach else []))

    def solve(self, budget: Budget) -> bool | None:
        """Whether the targets can all hear in time; None if the budget ends first."""
        while self._unexplained:
            if budget.expired:
                return None
            v, round = self._unexplained.pop()
            self._explain(v, round)
            budget.spend((len(self._calls[v, round]) + 1) / _CALLS_PER_STEP)
        return self._clauses.solve(budget)

    def routes(self) -> dict[int, int]:
        """After a successful solve: the round by which each node on the way to a target must hear."""
        true, due = self._clauses.true, {self.graph.root: 0}
        for v in self.targets:
            round = self.rounds
            while v not in due:
                while (v, round - 1) in self._knows and true[self._knows[v, round - 1]]:
                    round -= 1
                due[v] = round
                v = next(u for u, call in self._calls[v, round] if true[call])
                round -= 1
        return due

    def _literal(self, v: int, round: int) -> int:
        if (v, round) not in self._knows:
            self._knows[v, round] = self._clauses.variable()
            self._unexplained.append((v, round))
        return self._knows[v, round]

    def _explain(self, v: int, round: int) -> None:
        """To know by a round is to know before it, or else to be called in it by one who knows."""
        graph, clauses, depth = self.graph, self._clauses, self.graph.bfs.depth
        knows = self._knows[v, round]
        before = [self._literal(v, round - 1)] if round > depth[v] else []
        calls = self._calls[v, round] = []
        for u in sorted(graph.adjacency[v], key=depth.__getitem__):
            if depth[u] < round:
                call = clauses.variable(rivals=self._turns[u, round])
                calls.append((u, call))
                clauses.require(call ^ 1, knows)
                if u != graph.root:
                    clauses.require(call ^ 1, self._literal(u, round - 1))
                for knew in before:
                    clauses.require(call ^ 1, knew ^ 1)
        for knew in before:
            clauses.require(knew ^ 1, knows)
        clauses.support(knows, [call for _, call in calls] + before)
        self.size += len(calls) + 1
