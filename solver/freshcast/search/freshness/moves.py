"""Random small changes to a rota, drawn many at a time. Each leaves every round a matching."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshcast.numbered import Numbered
from freshcast.search.freshness.rota import Ages, Rota

Index = NDArray[np.intp]
_Cells = tuple[
    Index, Index
]  # cells of the flattened rota and their new partners, with a column for each move

_SWAP_SHARE = 0.4
_FOCUSED_SHARE = 0.6
_INFORMED_SHARE = 0.5  # of batches, in which every new call must carry news at once
_REACHES = (1, 2, 3, 3, 5)  # how far a chain goes each way from its first call


class Moves(NamedTuple):
    """Changes to cells of a rota, sorted by round. The rows with the same ``move`` belong together."""

    round: Index
    node: Index
    partner: Index
    move: Index

    def where(self, rows: Index) -> "Moves":
        return Moves(self.round[rows], self.node[rows], self.partner[rows], self.move[rows])


class MoveMaker:
    def __init__(self, graph: Numbered, random: np.random.Generator) -> None:
        self.n, self.random = graph.n, random
        self.degree = np.array([len(around) for around in graph.adjacency], dtype=np.intp)
        self.first_link = self.degree.cumsum() - self.degree
        tails = np.repeat(np.arange(graph.n, dtype=np.intp), self.degree)
        self.ends = np.array([tails, [v for around in graph.adjacency for v in around]], dtype=np.intp)
        self.linked = np.zeros((graph.n, graph.n), dtype=bool)
        self.linked[self.ends[0], self.ends[1]] = True

    def draw(self, rota: Rota, ages: Ages, count: int, focus: Index) -> Moves:
        """Moves numbered from 1 to at most ``count``; some numbers may stand for no change.

        If there are nodes in ``focus``, many of the moves start at them.
        """
        swaps = int(_SWAP_SHARE * count)
        kinds = [self._swaps(rota, swaps, focus), self._insertions(rota, ages, count - swaps, focus)]
        numbers, first = [], 1
        for cells, _ in kinds:
            numbers += [np.arange(first, first + cells.shape[1])] * len(cells)
            first += cells.shape[1]
        cell = np.concatenate([cells.ravel() for cells, _ in kinds])
        partner = np.concatenate([partners.ravel() for _, partners in kinds])
        rows = np.flatnonzero(rota.take(cell) != partner)
        rows = rows[(cell[rows] // self.n).astype(np.uint16).argsort(kind="stable")]
        cell = cell[rows]
        round = cell // self.n
        return Moves(round, cell - round * self.n, partner[rows], np.concatenate(numbers)[rows])

    def _below(self, limits: list[int], count: int) -> Index:
        return (self.random.random((len(limits), count)) * np.array(limits)[:, None]).astype(np.intp)

    def _some_of(self, focus: Index, count: int) -> Index:
        if not len(focus):
            return focus
        return focus[self._below([len(focus)], min(int(_FOCUSED_SHARE * count), 4 * len(focus)))[0]]

    def _insertions(self, rota: Rota, ages: Ages, count: int, focus: Index) -> _Cells:
        """Add a call, and pair the partners that it frees if they are neighbours."""
        round, edge = self._below([len(rota), self.ends.shape[1]], 2 * count)
        if len(nodes := self._some_of(focus, count)):
            edge[: len(nodes)] = self.first_link[nodes] + self.random.random(len(nodes)) * self.degree[nodes]
        u, v = self.ends.take(edge, axis=1)
        row = round * self.n
        wanted = rota.take(row + u) != v
        if self.random.random() < _INFORMED_SHARE:
            wanted &= ages.take(row + u - self.n) != ages.take(row + v - self.n)
        kept = np.flatnonzero(wanted)[:count]
        u, v, row = u[kept], v[kept], row[kept]
        x, y = rota.take(row + u), rota.take(row + v)
        pair = self.linked[x, y] & (x != u) & (y != v)
        after_x, after_y = (
            np.where(x == u, v, np.where(pair, y, x)),
            np.where(y == v, u, np.where(pair, x, y)),
        )
        return np.array([u, v, x, y]) + row, np.array([v, u, after_x, after_y])

    def _swaps(self, rota: Rota, count: int, focus: Index) -> _Cells:
        """Let two rounds trade calls along a path that alternates between them (a Kempe chain).

        A long chain is cut short, and the calls across the cuts are dropped.
        """
        period = len(rota)
        round, start, jump, kind = self._below([period, self.n, period - 1, 10], count)
        nodes = self._some_of(focus, count)
        start[: len(nodes)] = nodes
        other = (round + np.where(kind < 3, 1, np.where(kind < 6, -1, jump + 1))) % period
        rows = round * self.n, other * self.n
        reach = _REACHES[self.random.integers(len(_REACHES))]
        tips = [np.array([start, rota.take(rows[0] + start)])]
        for step in range(1, reach + 1):
            tips.append(rota.take(rows[step % 2] + tips[-1]))
        beyond, chain = tips.pop(), np.concatenate(tips)
        cut_row, whole_row = rows[reach % 2], rows[1 - reach % 2]
        inside = (beyond[:, None] == chain).any(axis=1)
        outsider = np.where(inside, -1, beyond)
        moved = rota.take(cut_row + chain)
        moved = np.where((moved == outsider[0]) | (moved == outsider[1]), chain, moved)
        cells = [cut_row + chain, whole_row + chain, cut_row + beyond]
        partners = [
            rota.take(whole_row + chain),
            moved,
            np.where(inside, rota.take(whole_row + beyond), beyond),
        ]
        return np.concatenate(cells), np.concatenate(partners)
