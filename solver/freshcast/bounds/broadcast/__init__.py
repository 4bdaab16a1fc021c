"""Lower bounds on MBT and ABT."""

from collections.abc import Iterator

from freshcast.bounds.broadcast.blocks import by_blocks
from freshcast.bounds.broadcast.growth import Earliest, by_distance, by_doubling, by_growth, layer_sizes
from freshcast.numbered import Numbered
from freshcast.paper.tree_broadcast import optimal_delays
from freshcast.run import Bound, Run

DISTANCE = "News crosses at most one link in each round."
DOUBLING = "The number of nodes that know can at most double in each round."
GROWTH = (
    "A node calls its neighbours one at a time, so only so many nodes at each distance from the root "
    "can have heard by each round."
)
BLOCKS = (
    "Parts of the network are reached only through a single link or node, and that node can start "
    "only one of them in each round."
)
TREE = "In a tree the news has one route to each node, and calling the most demanding branch first is best."


def quick_bounds(graph: Numbered, average: bool) -> Iterator[Bound]:
    """Every bound that takes near-linear time, the plainest first."""

    def bound(earliest: Earliest, reason: str) -> Bound:
        return Bound(earliest.total if average else earliest.last, reason)

    layers = layer_sizes(d for d, counted in zip(graph.bfs.depth, graph.counted, strict=True) if counted)
    yield bound(by_distance(layers), DISTANCE)
    yield bound(by_doubling(graph.count), DOUBLING)
    if graph.is_tree:
        delays = optimal_delays(graph.bfs, graph.counted, average)
        waits = [delay for delay, counted in zip(delays, graph.counted, strict=True) if counted]
        yield Bound(sum(waits) if average else max(waits), TREE)
        return
    degrees = list(map(len, graph.adjacency))
    root_calls = degrees.pop(graph.root)
    yield bound(by_growth(layers, root_calls, max(degrees) - 1), GROWTH)
    yield Bound(by_blocks(graph, average), BLOCKS)


def quick_bound(graph: Numbered, average: bool) -> Bound:
    """The strongest bound on MBT, or on the total of ABT, that takes near-linear time."""
    return max(quick_bounds(graph, average), key=lambda bound: bound.total)


def prove_quick_bounds(run: Run) -> None:
    run.prove(quick_bound(run.graph, run.problem.average))
