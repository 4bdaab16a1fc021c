"""The bound from hubs: nodes whose only neighbours are among k hubs hear at most k in a round."""

from itertools import chain

import numpy as np

from freshcast.bounds.broadcast.growth import by_doubling
from freshcast.numbered import Numbered


def by_hubs(graph: Numbered, average: bool) -> int:
    """A lower bound on the total of ABT if ``average``, or else on MBT. The hubs are the k best linked."""
    degree = np.fromiter(map(len, graph.adjacency), dtype=np.intp, count=graph.n)
    if degree.max() <= graph.n.bit_length():
        return 0  # no queue at a hub is longer than doubling takes
    rank = np.argsort(np.argsort(-degree, kind="stable"))
    neighbours = np.fromiter(chain.from_iterable(graph.adjacency), dtype=np.intp, count=2 * len(graph.edges))
    hubs_needed = np.maximum.reduceat(rank[neighbours], np.cumsum(degree) - degree) + 1
    candidate = np.array(graph.counted) & (hubs_needed <= rank)
    candidate[graph.root] = False
    if not candidate.any():
        return 0
    served = np.cumsum(np.bincount(hubs_needed[candidate])[1:], dtype=np.float64)
    hubs = int(np.argmax((served * served if average else served) / np.arange(1, len(served) + 1))) + 1
    dependent = candidate & (hubs_needed <= hubs)

    total = round = 0
    waiting, callers = int(dependent.sum()), 1
    while waiting > 0:
        total, round = total + waiting, round + 1
        waiting, callers = waiting - callers, min(hubs, 2 * callers)
    if not average:
        return round
    others = np.array(graph.counted) & ~dependent
    distances = int(np.array(graph.bfs.depth, dtype=np.int64)[others].sum())
    return total + max(distances, by_doubling(int(others.sum())).total)
