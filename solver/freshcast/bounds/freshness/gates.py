"""The tree of bottlenecks that all news must pass. For a network that is a tree, it is that tree.

A *gate* is the root or a cut node, and its children are the blocks behind it. A bridge is represented by
its far end. A larger block is represented by an *entry*, which stands for whichever of the block's nodes is
freshest, and whose children are those nodes. Branches without a counted node are left out.
"""

from typing import NamedTuple

from freshcast.bounds.broadcast.blocks import blocks
from freshcast.numbered import Numbered


class Gates(NamedTuple):
    """Place 0 is the root, and every parent comes before its children."""

    parent: list[int]
    depth: list[int]  # links from the root in the network
    counted: list[bool]
    entry: list[bool]

    @classmethod
    def of(cls, graph: Numbered) -> "Gates":
        depth, needed = graph.bfs.depth, list(graph.counted)
        kept = []
        for gate, members in blocks(graph):
            if wanted := [v for v in members if needed[v]]:
                needed[gate] = True
                kept.append((gate, wanted, len(members) > 1))
        gates, place = cls([0], [0], [False], [False]), {graph.root: 0}
        for gate, members, has_entry in reversed(kept):
            above = place[gate]
            if has_entry:
                above = gates._add(above, depth[gate] + 1, counted=False, entry=True)
            for v in members:
                place[v] = gates._add(above, depth[v], counted=graph.counted[v], entry=False)
        return gates

    def _add(self, parent: int, depth: int, *, counted: bool, entry: bool) -> int:
        self.parent.append(parent)
        self.depth.append(depth)
        self.counted.append(counted)
        self.entry.append(entry)
        return len(self.parent) - 1

    @property
    def has_bottleneck(self) -> bool:
        """Whether some gate's time is in demand. If not, a single broadcast bounds just as well."""
        return self.parent[1:].count(0) > 1 or any(u and not self.entry[u] for u in self.parent)
