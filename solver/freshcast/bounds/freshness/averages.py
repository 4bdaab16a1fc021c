"""A linear program that the long-run averages of every endless schedule satisfy.

For a link from u to v and a latency a, it has these shares of all rounds:

- ``crossing``: u calls v, and u's latency is at most a while v's is above it. This is also the share of
  all news that v gets from u when it is a + 1 rounds old.
- ``sending``: the part of that in which u's latency is exactly a.
- ``unsent``: news that u has by age a, did not get from v, and has not passed to v.

For each node, ``holding`` is the share of rounds in which its latency is a. docs/freshness-search.md
explains the rows. Each node has a window of latencies that starts at its depth; nothing is asked about
later ones, which only weakens the bound.
"""

import numpy as np
from numpy.typing import NDArray

from freshcast.bounds.broadcast.timetable import Timetable
from freshcast.numbered import Numbered
from freshcast.simulate.steady import counting_up

Numbers = NDArray[np.int64]


class _Cells:
    """One number for each latency in the window of each owner, a node or a link."""

    def __init__(self, first: Numbers, last: Numbers) -> None:
        self.first, self.last = first, last
        lengths = np.maximum(last - first + 1, 0)
        self.start = np.cumsum(lengths) - lengths
        self.owner = np.repeat(np.arange(len(first)), lengths.astype(np.intp))
        self.latency = first[self.owner] + counting_up(lengths)
        self.count = len(self.owner)

    def at(self, owner: Numbers, latency: Numbers) -> Numbers:
        """-1 outside the window."""
        inside = (latency >= self.first[owner]) & (latency <= self.last[owner])
        return np.where(inside, self.start[owner] + latency - self.first[owner], -1)


def long_run_averages(graph: Numbered, window: int, deadline: int | None) -> Timetable:
    """Its minimum bounds the total of AvgRVC; given a deadline, the share of news that misses it."""
    depth, counted, root = np.array(graph.bfs.depth, dtype=np.int64), np.array(graph.counted), graph.root
    last = depth + window if deadline is None else np.minimum(depth + window, deadline)
    last[root] = -1
    tail, head = (ends.astype(np.int64) for ends in graph.arcs)  # link i ^ 1 is link i the other way
    links, nodes = _Cells(depth[tail], last[head] - 1), _Cells(depth, last)
    link, a = links.owner.astype(np.int64), links.latency
    u, v, here = tail[link], head[link], np.arange(links.count, dtype=np.int64)
    node_cell = np.arange(nodes.count, dtype=np.int64)
    crossing, sending, unsent, holding = (k * links.count for k in range(4))
    starts, supply = 0, links.count
    arrivals, capacity = 2 * links.count, 2 * links.count + nodes.count
    whole = 2 * links.count + 2 * nodes.count
    entries: list[tuple[Numbers, Numbers, Numbers]] = []

    def add(rows: int, row: Numbers, columns: int, column: Numbers, sign: int) -> None:
        both = (row >= 0) & (column >= 0)
        entries.append((rows + row[both], columns + column[both], np.full(both.sum(), sign, dtype=np.int64)))

    # A call that crosses at a either crosses at a - 1 too, or is sent at a. The root sends only at 0.
    before = links.at(link, a - 1)
    sends = np.where((u != root) | (a == 0), here, -1)
    add(starts, here, crossing, here, 1)
    add(starts, here, crossing, before, -1)
    add(starts, here, sending, sends, -1)

    # News crosses a link once, one way, and only after the sender has it.
    relayed = np.where(u != root, here, -1)
    add(supply, relayed, unsent, here, 1)
    add(supply, relayed, crossing, here, 1)
    add(supply, relayed, crossing, links.at(link ^ 1, a - 1), 1)
    add(supply, relayed, unsent, before, -1)
    add(supply, relayed, holding, nodes.at(u, a), -1)

    # The share of rounds at a latency is the share of news that arrives at that age.
    next_cell = nodes.at(v, a + 1)
    add(arrivals, node_cell, holding, node_cell, 1)
    add(arrivals, next_cell, crossing, here, -1)

    # A call in which the fresher end has latency a leaves both ends at a + 1, and takes a round of each.
    add(capacity, next_cell, sending, sends, 1)
    add(capacity, nodes.at(u, a + 1), sending, sends, 1)
    add(capacity, node_cell, holding, node_cell, -1)

    # Shares of all rounds add up to at most 1: a node's latencies, and the root's calls.
    add(whole, nodes.owner.astype(np.int64), holding, node_cell, 1)
    add(whole, np.where(u == root, u, -1), sending, sends, 1)

    limit = np.zeros(whole + graph.n, dtype=np.int64)
    limit[whole:] = 1
    tight = np.zeros(len(limit), dtype=bool)
    tight[arrivals:capacity] = True
    gain = np.zeros(holding + nodes.count, dtype=np.int64)
    if deadline is None:
        gain[holding:] = counted[nodes.owner] * (last[nodes.owner] + 1 - nodes.latency)
        offset = int((last + 1)[counted].sum())
    else:
        due = counted & (last == deadline)
        gain[holding:], offset = due[nodes.owner], int(due.sum())
    row, column, sign = (np.concatenate(part) for part in zip(*entries, strict=True))
    return Timetable(
        offset=offset,
        gain=gain,
        limit=limit,
        row=row.astype(np.intp),
        column=column.astype(np.intp),
        sign=sign,
        tight=tight,
        row_round=_numbers(a + 1, a + 1, nodes.latency, nodes.latency, np.maximum(last, 1)),
        node=_numbers(v, v, v, nodes.owner),
        round=_numbers(a + 1, a + 1, a + 1, nodes.latency),
        calls=holding,
    )


def _numbers(*parts: NDArray[np.integer]) -> NDArray[np.intp]:
    return np.concatenate(parts).astype(np.intp)
