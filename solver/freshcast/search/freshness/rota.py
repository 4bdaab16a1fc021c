"""A repeating schedule as a table: row t gives each node's partner in round t + 1, or the node itself."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import isqrt, lcm

import numpy as np
from numpy.typing import NDArray

from freshcast.numbered import Numbered

Rota = NDArray[np.intp]
Ages = NDArray[np.int32]
RepeatingCall = tuple[int, int, int, int]  # u, v, round, every

NEVER = 2**24  # the latency of a node that no news reaches


def divisors(number: int) -> list[int]:
    small = [d for d in range(1, isqrt(number) + 1) if number % d == 0]
    return sorted({*small, *[number // d for d in small]})


def idle(n: int, period: int) -> Rota:
    return np.tile(np.arange(n, dtype=np.intp), (period, 1))


def from_calls(n: int, calls: Sequence[RepeatingCall]) -> Rota:
    rota = idle(n, lcm(*{call[3] for call in calls}))
    for u, v, first, every in calls:
        rota[first - 1 :: every, u] = v
        rota[first - 1 :: every, v] = u
    return rota


def steady_ages(rota: Rota, root: int) -> Ages:
    """Every node's latency after each round, once the start is forgotten."""
    ages = np.full(rota.shape, NEVER, dtype=np.int32)
    ages[:, root] = 0
    while True:
        before = ages[-1].copy()
        for t, partner in enumerate(rota):
            ages[t] = np.minimum(np.minimum(ages[t - 1], ages[t - 1].take(partner)) + 1, NEVER)
            ages[t, root] = 0
        if np.array_equal(before, ages[-1]):
            return ages


def total(graph: Numbered, ages: Ages, average: bool) -> int:
    """What the simulator will say; at least ``NEVER`` if someone is left out."""
    counted = ages[:, np.array(graph.counted)]
    return int(counted.sum(axis=1, dtype=np.int64).max() if average else counted.max())


def reliance(graph: Numbered, rota: Rota, ages: Ages, at_least: int = 0) -> NDArray[np.int64]:
    """For each call's listener, how many counted latencies of ``at_least`` go back to that call; else 0."""
    before = np.roll(ages, 1, axis=0)
    listens = np.take_along_axis(before, rota, axis=1) < before
    source = np.where(listens, rota, idle(graph.n, 1))
    counted = np.array(graph.counted) & (ages >= at_least) & (ages < NEVER)
    weight, later = np.zeros(rota.shape, dtype=np.int64), np.zeros(graph.n, dtype=np.int64)
    for _ in range(int(ages[ages < NEVER].max()) // len(rota) + 2):
        for t in reversed(range(len(rota))):
            weight[t] = later + counted[t]
            later = np.bincount(source[t], weight[t], graph.n).astype(np.int64)
            later[graph.root] = 0
    return weight * listens


def to_calls(graph: Numbered, rota: Rota) -> list[RepeatingCall]:
    """The calls that bring a counted node news, in few words, starting with a call of the root's."""
    weight = reliance(graph, rota, steady_ages(rota, graph.root))
    start = int((weight * (rota == graph.root)).max(axis=1).argmax())
    weight, rota = np.roll(weight, -start, axis=0), np.roll(rota, -start, axis=0)
    rounds, listeners = np.nonzero(weight)
    times: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for t, u, v in zip(rounds.tolist(), rota[rounds, listeners].tolist(), listeners.tolist(), strict=True):
        times[u, v].append(t)
    period, steps = len(rota), divisors(len(rota))
    return [
        (u, v, first + 1, every)
        for (u, v), moments in times.items()
        for first, every in _progressions(moments, period, steps)
    ]


def _progressions(moments: list[int], period: int, steps: list[int]) -> Iterable[tuple[int, int]]:
    """Cover the moments with evenly spaced runs, the densest first."""
    left = set(moments)
    for every in steps:
        if len(left) * every < period:
            continue
        for first in moments:
            if first < every and left.issuperset(run := range(first, period, every)):
                left.difference_update(run)
                yield first, every
