"""A network as algorithms see it: nodes are 0 to n-1. Internal."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from freshcast.schedule import Call, Schedule


def pair_keys(u: NDArray[np.integer], v: NDArray[np.integer]) -> NDArray[np.int64]:
    """One number for each pair of nodes, whichever end comes first."""
    return np.minimum(u, v).astype(np.int64) << 32 | np.maximum(u, v)


@dataclass(frozen=True, eq=False, repr=False)
class Numbered:
    """Shared and cached, so treat every list as read-only."""

    labels: Sequence[Hashable]
    edges: list[tuple[int, int]]  # each with its smaller end first
    root: int
    counted: list[bool]  # whom the objective ranges over: the root, and the terminals or else everyone

    @property
    def n(self) -> int:
        return len(self.labels)

    @cached_property
    def count(self) -> int:
        """What an average divides by."""
        return sum(self.counted)

    @cached_property
    def index(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    @cached_property
    def edge_set(self) -> frozenset[tuple[int, int]]:
        return frozenset(self.edges)

    @cached_property
    def ends(self) -> NDArray[np.intp]:
        """The edges, with a row for each."""
        return np.fromiter(chain.from_iterable(self.edges), np.intp, 2 * len(self.edges)).reshape(-1, 2)

    @property
    def arcs(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Tails and heads, both ways along every edge. Arc a is on edge a // 2; a ^ 1 reverses it."""
        return self.ends.ravel(), self.ends[:, ::-1].ravel()

    @cached_property
    def adjacency(self) -> list[list[int]]:
        # Sorting lays each node's neighbours side by side in memory, which speeds every pass over them.
        near, far = self.arcs
        neighbours = far[np.argsort(near, kind="stable")].tolist()
        stops = np.bincount(near, minlength=self.n).cumsum().tolist()
        return [neighbours[start:stop] for start, stop in pairwise([0, *stops])]

    def are_linked(self, u: NDArray[np.int64], v: NDArray[np.int64]) -> NDArray[np.bool_]:
        keys, known = pair_keys(u, v), self._sorted_keys
        return known[np.searchsorted(known, keys)] == keys

    @cached_property
    def _sorted_keys(self) -> NDArray[np.int64]:
        """With one more at the end, so that a search never runs off it."""
        return np.append(np.sort(pair_keys(*self.ends.T)), np.iinfo(np.int64).max)

    @cached_property
    def bfs(self) -> "RootedTree":
        """A shortest-path tree of the root's part; for a tree, the tree itself."""
        return RootedTree.breadth_first(self.adjacency, self.root)

    @property
    def is_tree(self) -> bool:
        return len(self.edges) == self.n - 1 and len(self.bfs.order) == self.n

    def schedule(self, calls: Iterable[tuple[int, int, int, int | None]]) -> Schedule:
        """Turn ``(u, v, round, every)`` in node numbers into a schedule in the user's labels."""
        labels = self.labels
        return Schedule([Call(labels[u], labels[v], round, every) for u, v, round, every in calls])


@dataclass(frozen=True, eq=False, repr=False)
class RootedTree:
    order: list[int]  # the tree's nodes, the root first and each parent before its children
    parent: list[int]  # -1 for the root and for nodes outside the tree

    @classmethod
    def breadth_first(cls, adjacency: Sequence[Iterable[int]], root: int) -> "RootedTree":
        return cls.grown(adjacency, [root], [-1] * len(adjacency))

    @classmethod
    def grown(cls, adjacency: Sequence[Iterable[int]], order: list[int], parent: list[int]) -> "RootedTree":
        """Part of a tree, grown breadth first as far as it reaches. Takes over the two lists."""
        root = order[0]
        if len(order) < len(parent):
            for u in order:
                for v in adjacency[u]:
                    if parent[v] < 0 and v != root:
                        parent[v] = u
                        order.append(v)
        return cls(order, parent)

    @classmethod
    def of_parents(cls, parent: Sequence[int], root: int) -> "RootedTree":
        """The nodes that ``parent`` ties to the root."""
        children: list[list[int]] = [[] for _ in parent]
        for v, u in enumerate(parent):
            if u >= 0:
                children[u].append(v)
        return cls.breadth_first(children, root)

    @cached_property
    def depth(self) -> list[int]:
        """Edges from the root; -1 outside the tree."""
        parent = self.parent
        depth = [-1] * len(parent)
        depth[self.order[0]] = 0
        for v in self.order[1:]:
            depth[v] = depth[parent[v]] + 1
        return depth

    @cached_property
    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.parent]
        for v in self.order[1:]:
            children[self.parent[v]].append(v)
        return children

    def sizes(self, counted: Sequence[bool]) -> list[int]:
        """How many counted nodes each subtree holds, its top included."""
        parent = self.parent
        size = list(map(int, counted))
        for v in self.order[:0:-1]:
            size[parent[v]] += size[v]
        return size

    def pruned(self, counted: Sequence[bool]) -> "RootedTree":
        """The tree without the branches that lead to no counted node."""
        if all(counted):
            return self
        size = self.sizes(counted)
        order = self.order[:1] + [v for v in self.order[1:] if size[v]]
        return RootedTree(order, [u if size[v] else -1 for v, u in enumerate(self.parent)])
