"""A broadcast as the searches see it: a spanning tree, with its calls in the best order."""

from typing import NamedTuple

from freshcast.numbered import Numbered, RootedTree
from freshcast.paper.tree_broadcast import broadcast_calls, optimal_delays
from freshcast.schedule import Schedule


class Plan(NamedTuple):
    tree: RootedTree  # spans the graph, even where it leads to no counted node
    delay: list[int]  # -1 for a node that is not worth calling
    total: int  # a forecast that guides the search; the simulator has the last word

    @classmethod
    def of(cls, graph: Numbered, tree: RootedTree, average: bool) -> "Plan":
        delay = optimal_delays(tree, graph.counted, average)
        if not average:
            return cls(tree, delay, max(delay))
        return cls(tree, delay, sum([d for d, counted in zip(delay, graph.counted, strict=True) if counted]))

    def schedule(self, graph: Numbered) -> Schedule:
        return graph.schedule(broadcast_calls(self.tree, self.delay))


def spanning_tree(graph: Numbered, parent: list[int]) -> RootedTree:
    """The tree that ``parent`` describes, with the nodes that it does not tie to the root hung on nearby."""
    children: list[list[int]] = [[] for _ in parent]
    for v, u in enumerate(parent):
        if u >= 0:
            children[u].append(v)
    tree = RootedTree.breadth_first(children, graph.root)
    return completed(graph, tree.order, tree.parent)


def completed(graph: Numbered, order: list[int], parent: list[int]) -> RootedTree:
    """Grow part of a tree breadth first until it spans the graph. Takes over the two lists."""
    if len(order) < graph.n:
        adjacency, root = graph.adjacency, graph.root
        for u in order:
            for v in adjacency[u]:
                if parent[v] < 0 and v != root:
                    parent[v] = u
                    order.append(v)
    return RootedTree(order, parent)
