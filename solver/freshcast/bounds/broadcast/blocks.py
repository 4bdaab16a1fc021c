"""The bound from bridges and cut nodes, which is exact on trees.

A block is a bridge, or a largest part that no single node's removal splits. News enters each block at
one node, its gate. A gate makes one call a round, so the blocks behind it start in different rounds;
inside a block, the growth bound applies. Working from the far blocks to the root joins the two.
"""

from collections import defaultdict
from collections.abc import Iterator

from freshcast.bounds.broadcast.growth import by_growth, layer_sizes
from freshcast.numbered import Numbered

_MOST_THRESHOLDS = 8


def by_blocks(graph: Numbered, average: bool) -> int:
    """A lower bound on the total of ABT if ``average``, or else on MBT."""
    adjacency, depth = graph.adjacency, graph.bfs.depth
    behind = list(map(int, graph.counted))  # counted nodes that a node's removal cuts off, and itself
    links_behind = [0] * graph.n
    branches: defaultdict[int, list[int]] = defaultdict(list)  # of a gate: each block's weight or time
    waits = 0

    def after_hearing(gate: int) -> int:
        """The rounds that the blocks behind a gate need; for ABT, what queueing at it adds to the total."""
        if gate not in branches:
            return 0
        queue = enumerate(sorted(branches.pop(gate), reverse=True))
        if average:
            return sum([turn * weight for turn, weight in queue])
        return max([turn + time for turn, time in queue])

    for gate, members in blocks(graph):
        if len(members) == 1:
            links_behind[gate] += 1
            if weight := behind[members[0]]:
                rest = after_hearing(members[0])
                waits += rest + weight
                behind[gate] += weight
                branches[gate].append(weight if average else rest + 1)
            continue
        gate_links = sum([depth[v] == depth[gate] + 1 for v in members])
        links_behind[gate] += gate_links
        calls = gate_links, max([len(adjacency[v]) - links_behind[v] for v in members]) - 1
        if not (needed := [v for v in members if behind[v]]):
            continue
        distances = [depth[v] - depth[gate] for v in needed]
        weights, rests = [behind[v] for v in needed], [after_hearing(v) for v in needed]
        behind[gate] += sum(weights)
        if average:
            waits += sum(rests) + _weighted_total(distances, weights, calls)
        branches[gate].append(sum(weights) if average else _finish(distances, rests, calls))
    return after_hearing(graph.root) + (waits if average else 0)


def _weighted_total(distances: list[int], weights: list[int], calls: tuple[int, int]) -> int:
    """A weighted sum of delays is a stack of plain sums, one for the nodes above each threshold."""
    total = sum([distance * weight for distance, weight in zip(distances, weights, strict=True)])
    below = 0
    for threshold in sorted(set(weights)):
        if 2 * threshold >= 3 * below:
            heavy = [d for d, weight in zip(distances, weights, strict=True) if weight >= threshold]
            total += (threshold - below) * (by_growth(layer_sizes(heavy), *calls).total - sum(heavy))
            below = threshold
    return total


def _finish(distances: list[int], rests: list[int], calls: tuple[int, int]) -> int:
    """The last of the nodes that each have ``rest`` rounds of work behind them must still do that work."""
    finish = max([distance + rest for distance, rest in zip(distances, rests, strict=True)])
    thresholds = sorted(set(rests))
    for threshold in {*thresholds[: _MOST_THRESHOLDS // 2], *thresholds[-_MOST_THRESHOLDS // 2 :]}:
        slow = [d for d, rest in zip(distances, rests, strict=True) if rest >= threshold]
        finish = max(finish, by_growth(layer_sizes(slow), *calls).last + threshold)
    return finish


def blocks(graph: Numbered) -> Iterator[tuple[int, list[int]]]:
    """Each block's gate and its other nodes, after all the blocks behind it (Hopcroft and Tarjan)."""
    adjacency = graph.adjacency
    number = [0] * graph.n
    number[graph.root] = 1
    open_nodes = [graph.root]
    path = []
    u, neighbours, low = graph.root, iter(adjacency[graph.root]), 1
    while True:
        for v in neighbours:
            seen = number[v]
            if not seen:
                path.append((u, neighbours, low))
                open_nodes.append(v)
                # A position in the stack serves as a number: edges lead only to nodes still on it,
                # or to finished blocks behind this node, whose numbers are larger.
                u, neighbours, low = v, iter(adjacency[v]), len(open_nodes)
                number[v] = low
                break
            if seen < low:
                low = seen
        else:
            if not path:
                return
            child, child_low = u, low
            u, neighbours, low = path.pop()
            if child_low >= number[u]:
                yield u, open_nodes[number[child] - 1 :]
                del open_nodes[number[child] - 1 :]
            elif child_low < low:
                low = child_low
