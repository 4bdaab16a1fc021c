"""Lower bounds on MBT and ABT."""

from freshcast.numbered import Numbered
from freshcast.run import Bound, Run


def quick_bound(graph: Numbered, average: bool) -> Bound:
    """The strongest bound on MBT, or on the total of ABT, that takes near-linear time."""
    depths = [depth for depth, counted in zip(graph.bfs.depth, graph.counted, strict=True) if counted]
    return Bound(sum(depths) if average else max(depths), "News crosses at most one link in each round.")


def prove_quick_bounds(run: Run) -> None:
    run.prove(quick_bound(run.graph, run.problem.average))
