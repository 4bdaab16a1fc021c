"""Sets of latency vectors that answer "is any of them at least as fresh as this one?" quickly."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from freshcast.numbered import Numbered

_BLOCK = 2048
_MOST_SYMMETRIES = 24


class Minima:
    """For each place and value, a bit set marks the vectors that are no larger there."""

    def __init__(self, places: int, largest: int) -> None:
        self._shape = places, largest + 1
        self._full: list[list[int]] = self._empty()
        self._recent = self._empty()  # kept apart, because setting a bit copies the whole number
        self._count = 0

    def _empty(self) -> list[list[int]]:
        return [[0] * self._shape[1] for _ in range(self._shape[0])]

    def add(self, vector: Sequence[int]) -> None:
        bit = 1 << self._count
        for row, value in zip(self._recent, vector, strict=True):
            row[value:] = [members | bit for members in row[value:]]
        self._count += 1
        if self._count == _BLOCK:
            for full, recent in zip(self._full, self._recent, strict=True):
                full[:] = [old << _BLOCK | new for old, new in zip(full, recent, strict=True)]
            self._recent, self._count = self._empty(), 0

    def has_one_below(self, vector: Sequence[int]) -> bool:
        for table in (self._recent, self._full):
            members = -1
            for row, value in zip(table, vector, strict=True):
                members &= row[value]
                if not members:
                    break
            else:
                return True
        return False


class Symmetry:
    """Relabellings that keep the network, its root and its terminals, acting on latency vectors."""

    def __init__(self, graph: Numbered, others: list[int]) -> None:
        place = {v: number for number, v in enumerate(others)}
        alike: defaultdict[object, list[int]] = defaultdict(list)
        for v in others:
            alike[graph.counted[v], frozenset(graph.adjacency[v])].append(v)
            alike[graph.counted[v], frozenset([v, *graph.adjacency[v]])].append(v)
        twins = [group for group in alike.values() if len(group) > 1]
        self._twins = [[place[v] for v in group] for group in twins]
        maps = islice(_automorphisms(graph, twins), _MOST_SYMMETRIES)
        self._maps = [[place[image[v]] for v in others] for image in maps]

    def sort_twins(self, vector: list[int]) -> list[int]:
        """Nodes with the same neighbours can swap freely, so only their sorted latencies matter."""
        if self._twins:
            vector = vector.copy()
            for group in self._twins:
                for place, value in zip(group, sorted([vector[place] for place in group]), strict=True):
                    vector[place] = value
        return vector

    def images(self, vector: list[int]) -> set[tuple[int, ...]]:
        return {tuple(self.sort_twins([vector[place] for place in mapping])) for mapping in self._maps}


def _automorphisms(graph: Numbered, twins: list[list[int]]) -> Iterator[dict[int, int]]:
    """Those that keep each group of twins in order, the identity first."""
    order, near = graph.bfs.order, [set(neighbours) for neighbours in graph.adjacency]
    group_of = {v: group for group in twins for v in group}
    kind = [
        (graph.counted[v], graph.bfs.depth[v], len(near[v]), group_of.get(v, [v]).index(v))
        for v in range(graph.n)
    ]

    def extend(image: dict[int, int]) -> Iterator[dict[int, int]]:
        if len(image) == graph.n:
            yield image
            return
        v = order[len(image)]
        for w in sorted(near[image[graph.bfs.parent[v]]] - set(image.values()), key=lambda w: (w != v, w)):
            if kind[w] == kind[v] and all((u in near[v]) == (image[u] in near[w]) for u in image):
                yield from extend(image | {v: w})

    return extend({graph.root: graph.root})
