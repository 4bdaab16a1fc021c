"""Lower bounds on MaxRVC and AvgRVC."""

from freshcast.bounds.broadcast import quick_bound
from freshcast.run import Run


def prove_quick_bounds(run: Run) -> None:
    run.prove(quick_bound(run.graph, run.problem.average))
