"""Maximum flows in the paper's time-indexed graph, where node w has a copy for each time.

Once ABTLP's fractional calls are fixed, its commodities no longer compete: each is a flow from the root
in a network of its own. Many of these networks are laid side by side and solved in one call to SciPy.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshcast.numbered import Numbered
from freshcast.paper.linear import Floats, Indices, arcs_from_root

_UNIT = 2**30  # SciPy's capacities are 32-bit integers
_CELLS_AT_ONCE = 2**21
_SOURCE, _SINK = 0, 1


class TimedArcs(NamedTuple):
    """In ``round``, ``tail`` spends ``share`` of its time on calling ``head``."""

    tail: Indices
    head: Indices
    round: Indices
    share: Floats


def _distances_to(graph: Numbered, nodes: Indices) -> Floats:
    """A row for each of the nodes. Paths do not pass through the root, which never needs to hear."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    tail, head, _ = arcs_from_root(graph)
    backwards = (head.astype(np.int32), tail.astype(np.int32))
    return dijkstra(csr_array((np.ones(len(tail)), backwards), shape=(graph.n, graph.n)), indices=nodes)


def batches(graph: Numbered, arcs: TimedArcs, deadlines: Indices) -> Iterator[slice]:
    """Groups of commodities that fit in memory together."""
    cells = len(arcs.tail) + graph.n * (int(deadlines.max(initial=0)) + 1)
    size = max(1, _CELLS_AT_ONCE // cells)
    return (slice(start, start + size) for start in range(0, len(deadlines), size))


class TimeFlows:
    """Up to one unit of flow from the root to each target, arriving by that target's deadline."""

    def __init__(self, graph: Numbered, arcs: TimedArcs, targets: Indices, deadlines: Indices) -> None:
        count, times = len(targets), np.arange(deadlines.max() + 1, dtype=np.intp)
        self._targets, self._deadlines = targets, deadlines
        latest = deadlines[:, None] - _distances_to(graph, targets)  # when flow must have left each node
        alive = (times >= np.array(graph.bfs.depth, dtype=np.intp)[:, None]) & (times <= latest[:, :, None])
        self._size = 2 + int(alive.sum())
        self._node = np.full(alive.shape, _SOURCE, dtype=np.int32)
        self._node[alive] = np.arange(2, self._size, dtype=np.int32)
        self._start = self._node[:, graph.root, 0]

        capacity = np.floor(arcs.share * _UNIT).astype(np.int32)
        usable = (capacity > 0) & (arcs.round <= latest[:, arcs.head]) & (arcs.tail != targets[:, None])
        self._commodity, self._arc = commodity, arc = np.nonzero(usable)
        self._tail = self._node[commodity, arcs.tail[arc], arcs.round[arc] - 1]
        self._head = self._node[commodity, arcs.head[arc], arcs.round[arc]]
        holder = self._node[:, :, :-1][alive[:, :, :-1] & alive[:, :, 1:]]
        self._residual = (
            self._matrix(self._tail, self._head, capacity[arc])
            + self._matrix(holder, holder + 1)
            + self._matrix(np.full(count, _SOURCE), self._start)
        )

    def _matrix(self, tail: NDArray, head: NDArray, capacity: NDArray | None = None) -> Any:
        from scipy.sparse import csr_array

        capacity = np.full(len(tail), _UNIT, dtype=np.int32) if capacity is None else capacity
        place = (tail.astype(np.int32), head.astype(np.int32))
        return csr_array((capacity, place), shape=(self._size, self._size))

    def send(self, time: int | None = None) -> None:
        """Add all the flow that can arrive at ``time``, by default the deadline. Earlier arrivals stay."""
        from scipy.sparse.csgraph import maximum_flow

        when = self._deadlines if time is None else np.full(len(self._targets), time, dtype=np.intp)
        exits = self._node[np.arange(len(when)), self._targets, when]
        in_time = exits != _SOURCE
        if in_time.any():
            residual = self._residual + self._matrix(exits[in_time], np.full(in_time.sum(), _SINK))
            self._residual = residual - maximum_flow(residual, _SOURCE, _SINK).flow
            self._residual.eliminate_zeros()

    def send_earliest(self) -> None:
        """The flows of least mean arrival time: at every time, as much has arrived as can."""
        for time in range(1, int(self._deadlines.max()) + 1):
            self.send(time)

    def delivered(self) -> Floats:
        return 1 - self._residual[[_SOURCE]].toarray()[0, self._start] / _UNIT

    def flows(self) -> tuple[Indices, Indices, Floats]:
        """Commodity, arc and amount, wherever a call carries flow."""
        amount = self._residual[self._head, self._tail]
        used = amount > 0
        return self._commodity[used], self._arc[used], amount[used] / _UNIT

    def beyond_the_cut(self) -> NDArray[np.bool_]:
        """By commodity, node and time: the target's side of the minimum cut that lies nearest to it."""
        from scipy.sparse.csgraph import breadth_first_order

        reaches_sink = np.zeros(self._size, dtype=np.bool_)
        reaches_sink[breadth_first_order(self._residual.T.tocsr(), _SINK, return_predecessors=False)] = True
        return reaches_sink[self._node]
