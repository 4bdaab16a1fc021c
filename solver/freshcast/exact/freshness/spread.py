"""How one piece of news can spread, tabulated for every set of nodes that may hold it.

A set is a bit mask over the nodes other than the root, which is in every set. Making one more call
never makes anyone staler, so only maximal matchings are tried.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from freshcast.numbered import Numbered
from freshcast.stop import Budget

Matching = tuple[tuple[int, int], ...]

_MOST_CELLS = 6_000_000
_CELLS_A_STEP = 6000
_LOOK_AHEAD = 6


def maximal_matchings(graph: Numbered, most: int) -> list[Matching] | None:
    """All of them, or None if there are more than ``most``."""
    neighbours = [sum(1 << w for w in others) for others in graph.adjacency]
    found: list[Matching] = []
    # Undecided nodes, the neighbours of nodes left idle (which may not idle too), and the calls so far.
    stack: list[tuple[int, int, Matching]] = [((1 << graph.n) - 1, 0, ())]
    while stack:
        undecided, must_call, calls = stack.pop()
        if not undecided:
            found.append(calls)
            if len(found) > most:
                return None
            continue
        pool = undecided & must_call or undecided
        u = (pool & -pool).bit_length() - 1
        undecided ^= 1 << u
        if not must_call >> u & 1:
            stack.append((undecided, must_call | neighbours[u], calls))
        stack.extend(
            (undecided ^ 1 << v, must_call, (*calls, (u, v)))
            for v in graph.adjacency[u]
            if undecided >> v & 1
        )
    return found


@dataclass(frozen=True, eq=False)
class Spread:
    others: list[int]  # the node that each bit stands for
    matchings: list[Matching]
    after: NDArray[np.intp]  # after[set, matching]: who holds the news one round later
    outside: NDArray[np.int16]  # outside[set, bit]: 1 for a node that lacks the news
    missing: NDArray[np.int16]  # how many counted nodes each set lacks

    @classmethod
    def of(cls, graph: Numbered, budget: Budget) -> "Spread | None":
        """The tables, or None if they would take too much memory, or over half of the budget."""
        others = [v for v in range(graph.n) if v != graph.root]
        matchings = maximal_matchings(
            graph, int(min(_MOST_CELLS, budget.left * _CELLS_A_STEP / 2)) >> len(others)
        )
        if matchings is None:
            return None
        budget.spend(1 + (len(matchings) << len(others)) / _CELLS_A_STEP)
        bit = {v: 1 << place for place, v in enumerate(others)} | {graph.root: 0}
        partner = np.zeros((graph.n, len(matchings)), dtype=np.intp)
        for number, matching in enumerate(matchings):
            for u, v in matching:
                partner[u, number], partner[v, number] = bit[v], bit[u]
        after = partner[[graph.root]]
        for v in others:
            after = np.concatenate([after, after | partner[v] | bit[v]])
        sets = np.arange(len(after))
        outside = (1 - (sets[:, None] >> np.arange(len(others)) & 1)).astype(np.int16)
        missing = outside[:, [graph.counted[v] for v in others]].sum(axis=1, dtype=np.int16)
        # News that every terminal has is of no use to a relay. Calling it known to all keeps states finite.
        after[missing[after] == 0] = sets[-1]
        return cls(others, matchings, after, outside, missing)

    @property
    def everyone(self) -> int:
        return len(self.after) - 1

    def _least_next(self, cost: NDArray[np.int16]) -> NDArray[np.int16]:
        return cost[self.after].min(axis=1)

    def _least_sum(self, cost: NDArray[np.int16]) -> NDArray[np.int16]:
        """The least sum of ``cost`` over the sets on a way from each set to everyone."""
        total = cost
        while not np.array_equal(total, longer := cost + self._least_next(total)):
            total = longer
        return total

    @cached_property
    def rounds_to_go(self) -> NDArray[np.int16]:
        return self._least_sum(np.minimum(self.missing, 1))

    @cached_property
    def delay_to_go(self) -> NDArray[np.int16]:
        return self._least_sum(self.missing)

    @cached_property
    def windows(self) -> "Windows":
        spans = [(first, last) for last in range(_LOOK_AHEAD + 1) for first in range(last + 1)]
        least = {(0, 0): self.missing}
        for first, last in spans[1:]:
            rest = self._least_next(least[max(first - 1, 0), last - 1])
            least[first, last] = rest if first else rest + self.missing
        cost = np.column_stack([least[span] for span in spans])
        unborn = [
            sum(int(least[max(first - birth, 0), last - birth][0]) for birth in range(1, last + 1))
            for first, last in spans
        ]
        by_age, reached = [], np.zeros(1, dtype=np.intp)
        for _ in range(self.rounds_to_go[0] + 1):
            by_age.append(cost[reached].min(axis=0))
            reached = np.flatnonzero(np.bincount(self.after[reached].ravel()))
        older = np.cumsum(by_age[::-1], axis=0)[::-1]
        return Windows(np.array([last - first + 1 for first, last in spans]), cost, older + unborn)


@dataclass(frozen=True, eq=False)
class Windows:
    """Lower bounds on the sum of latencies over each window of the coming rounds.

    The sum of latencies at one time is the number of pairs of a piece of news and a node that lacks
    it. Letting each piece of news choose its own calls can only lower that number.
    """

    length: NDArray[np.int64]
    cost: NDArray[np.int16]  # cost[set, window]: the least that news now held by the set adds
    rest: NDArray[
        np.int64
    ]  # rest[age, window]: the least added by unborn news, and news of that age or older
