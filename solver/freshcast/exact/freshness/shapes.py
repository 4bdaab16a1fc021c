"""The spanning trees of a small network, one of each shape.

A dense network has millions of spanning trees but few shapes, so shapes are grown a leaf at a time
and each is then looked for in the network. A shape includes the root and which nodes are terminals.
"""

from freshcast.numbered import Numbered
from freshcast.stop import Budget

Shape = tuple[bool, tuple["Shape", ...]]  # whether the top node counts, and its subtrees in sorted order
Parents = dict[int, int]  # a subtree around the root, each node after its parent

_STEPS_A_SHAPE = 0.01
_STEPS_A_TRY = 0.0015


def spanning_trees(graph: Numbered, budget: Budget) -> list[Parents] | None:
    """One spanning tree of each shape, or None if the budget ends first."""
    trees: list[Parents] = [{}]
    for _ in range(graph.n - 1):
        grown: dict[Shape, Parents | None] = {}
        for tree in trees:
            free = [v for v in range(graph.n) if v not in tree and v != graph.root]
            for u in (graph.root, *tree):
                near = [v for v in free if v in graph.adjacency[u]]
                # One new leaf of each kind will do, and a neighbour saves the search.
                for v in {graph.counted[v]: v for v in free + near}.values():
                    budget.spend(_STEPS_A_SHAPE)
                    shape = _shape(graph, tree | {v: u})
                    if shape not in grown:
                        grown[shape] = tree | {v: u} if v in near else _find(graph, shape, budget)
            if budget.expired:
                return None
        trees = [tree for tree in grown.values() if tree is not None]
    return trees


def _shape(graph: Numbered, tree: Parents) -> Shape:
    below: dict[int, list[Shape]] = {v: [] for v in (graph.root, *tree)}
    for v, u in reversed(tree.items()):
        below[u].append((graph.counted[v], tuple(sorted(below[v]))))
    return True, tuple(sorted(below[graph.root]))


def _find(graph: Numbered, shape: Shape, budget: Budget) -> Parents | None:
    """A subtree of the network with this shape, by backtracking."""
    places: list[tuple[int, Shape]] = [(-1, shape)]  # each with the place of its parent
    for place, (_, (_, subtrees)) in enumerate(places):
        places.extend((place, subtree) for subtree in reversed(subtrees))
    chosen = [graph.root]

    def extend() -> bool:
        place = len(chosen)
        if place == len(places):
            return True
        budget.spend(_STEPS_A_TRY)
        if budget.expired:
            return False
        above, (counted, subtrees) = places[place]
        # Equal siblings are placed in rising order, since swapping them changes nothing.
        after = chosen[-1] if places[place] == places[place - 1] else -1
        for v in graph.adjacency[chosen[above]]:
            fits = graph.counted[v] == counted and len(graph.adjacency[v]) > len(subtrees)
            if fits and v > after and v not in chosen:
                chosen.append(v)
                if extend():
                    return True
                chosen.pop()
        return False

    if not extend():
        return None
    return {v: chosen[above] for v, (above, _) in zip(chosen[1:], places[1:], strict=True)}
