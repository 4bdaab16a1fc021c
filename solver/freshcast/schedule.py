"""Who calls whom, and when."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from math import lcm
from typing import NamedTuple

Pair = tuple[Hashable, Hashable]


class Call(NamedTuple):
    """``u`` and ``v`` talk in ``round`` and, given ``every``, every so many rounds after it.

    A call has no direction: both ends leave with the fresher news.
    """

    u: Hashable
    v: Hashable
    round: int
    every: int | None = None

    def happens_in(self, round: int) -> bool:
        if self.every is None:
            return round == self.round
        return round >= self.round and (round - self.round) % self.every == 0


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Schedule:
    """A set of calls. It is only data: the simulator checks it against a network and scores it."""

    calls: tuple[Call, ...]

    def __init__(self, calls: Iterable[Call] = ()) -> None:
        object.__setattr__(self, "calls", tuple(c if type(c) is Call else Call(*c) for c in calls))

    @classmethod
    def once(cls, rounds: Iterable[Iterable[Pair]]) -> "Schedule":
        """Play the given rounds, each a list of pairs, and stop."""
        return cls(Call(u, v, number) for number, pairs in enumerate(rounds, 1) for u, v in pairs)

    @classmethod
    def repeating(cls, rounds: Iterable[Iterable[Pair]]) -> "Schedule":
        """Play the given rounds again and again."""
        cycle = list(rounds)
        return cls(Call(u, v, number, len(cycle)) for number, pairs in enumerate(cycle, 1) for u, v in pairs)

    @property
    def period(self) -> int | None:
        """After how many rounds the repeating calls all come round again; None if none repeats."""
        periods = {call.every for call in self.calls if call.every is not None}
        return lcm(*periods) if periods else None

    @property
    def length(self) -> int:
        """The rounds it takes to show everything: the last single call, or one whole period."""
        return max(self.period or 0, max((call.round for call in self.calls), default=0))

    def rounds(self, count: int | None = None) -> list[list[Pair]]:
        """The pairs that talk in each of the first ``count`` rounds (by default, ``length``)."""
        count = self.length if count is None else count
        rounds: list[list[Pair]] = [[] for _ in range(count)]
        for u, v, first, every in self.calls:
            for index in range(first - 1, count, every or count + 1):
                rounds[index].append((u, v))
        return rounds

    def _unordered(self) -> frozenset[object]:
        return frozenset(
            Counter((frozenset((u, v)), first, every) for u, v, first, every in self.calls).items()
        )

    def __eq__(self, other: object) -> bool:
        """The same calls, in any order and with their ends either way round."""
        return isinstance(other, Schedule) and self._unordered() == other._unordered()

    def __hash__(self) -> int:
        return hash(self._unordered())

    def __repr__(self) -> str:
        return f"<Schedule of {len(self.calls)} calls>"
