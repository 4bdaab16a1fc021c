"""Decides whether any endless schedule, of any period or none, keeps within a limit.

A state lists, for each age, the set of nodes whose news is no older; it is a latency vector in other
words. The search walks from state to state, depth first. Reaching a state at least as fresh as an
earlier one on the walk gives a schedule: repeat the rounds in between. A state whose every move fails
is dead, and so is every staler state. The walk starts from a state that is fresher than any real one,
so if that dies, no schedule exists.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshcast.exact.freshness.spread import Matching, Spread
from freshcast.exact.freshness.states import Minima, Symmetry
from freshcast.numbered import Numbered

_LONGEST_TIDY_PERIOD = 16


class _Move(NamedTuple):
    matching: int
    sets: list[int]  # by age from 0, without those that hold everyone
    latency: list[int]


class Walker:
    """Remembers dead states from one limit to the next, so limits must not rise."""

    def __init__(self, graph: Numbered, spread: Spread, average: bool, highest_limit: int) -> None:
        self._spread = spread
        self._average = average
        self._symmetry = Symmetry(graph, spread.others)
        self._dead = Minima(len(spread.others), highest_limit + 1)

    def find_cycle(self, limit: int) -> Generator[None, None, list[Matching] | None]:
        """Rounds to repeat, or None if there are none. Pauses after each state, so that it can be stopped."""
        spread, dead, symmetry = self._spread, self._dead, self._symmetry
        start = _Move(-1, [0], [1] * len(spread.others))
        walk, choices = [start], [self._moves(start.sets, limit)]
        visited = np.ones((64, len(spread.others)), dtype=np.int16)
        while walk:
            move = next(
                (m for m in choices[-1] if not dead.has_one_below(symmetry.sort_twins(m.latency))), None
            )
            if move is None:
                choices.pop()
                for image in symmetry.images(walk.pop().latency):
                    dead.add(image)
                continue
            if len(walk) == len(visited):
                visited = np.concatenate([visited, visited])
            visited[len(walk)] = move.latency
            staler = (visited[: len(walk)] >= visited[len(walk)]).all(axis=1).nonzero()[0]
            walk.append(move)
            if len(staler):
                cycle = self._shortened([step.matching for step in walk[staler[-1] + 1 :]], limit)
                return [spread.matchings[number] for number in cycle]
            choices.append(self._moves(move.sets, limit))
            yield
        return None

    def _moves(self, sets: list[int], limit: int) -> Iterator[_Move]:
        """The next states that the look-ahead allows, most promising first."""
        spread = self._spread
        after = spread.after[sets]  # row k is about news that will have age k + 1
        allowed = self._within_sum(after, limit) if self._average else self._within_age(after, limit)
        if not len(allowed):
            return
        after = after[:, allowed]
        order = spread.delay_to_go[after].sum(axis=0).argsort(kind="stable")
        after, everyone = after[:, order], spread.everyone
        latencies = (spread.outside[after].sum(axis=0) + 1).tolist()
        previous = None
        for matching, later, latency in zip(
            allowed[order].tolist(), after.T.tolist(), latencies, strict=True
        ):
            if later != previous:
                yield _Move(matching, [0, *(held for held in later if held != everyone)], latency)
            previous = later

    def _within_age(self, after: NDArray[np.intp], limit: int) -> NDArray[np.intp]:
        slack = limit - np.arange(1, len(after) + 1)
        return np.flatnonzero((self._spread.rounds_to_go[after] <= slack[:, None]).all(axis=0))

    def _within_sum(self, after: NDArray[np.intp], limit: int) -> NDArray[np.intp]:
        windows = self._spread.windows
        rest = windows.rest[min(len(after) + 1, len(windows.rest) - 1)]
        room = limit * windows.length - rest - windows.cost[0]
        return np.flatnonzero((windows.cost[after].sum(axis=0, dtype=np.int16) <= room).all(axis=1))

    def _shortened(self, cycle: list[int], limit: int) -> list[int]:
        """A short stretch of the cycle that keeps the limit by itself, if there is one."""
        twice = cycle * 2
        for period in range(1, min(len(cycle), _LONGEST_TIDY_PERIOD + 1)):
            stretches = np.array([twice[start : start + period] for start in range(len(cycle))])
            good = (self._worst(stretches, limit) <= limit).nonzero()[0]
            if len(good):
                return stretches[good[0]].tolist()
        return cycle

    def _worst(self, cycles: NDArray[np.intp], limit: int) -> NDArray[np.int64]:
        """For each row of matchings repeated: its worst moment, or anything above the limit if it is."""
        spread = self._spread
        held = np.zeros_like(cycles)  # held[row, t]: who has the news of the current age at time t
        worst = np.zeros(cycles.shape, dtype=np.int64)
        for _ in range(limit + 1):
            worst += spread.missing[held] if self._average else spread.missing[held] > 0
            held = spread.after[np.roll(held, 1, axis=1), cycles]
        return worst.max(axis=1)
