"""Proved optima of MaxRVC and AvgRVC, over schedules of every period."""

from freshcast.exact.freshness.closing import MOST_NODES, close_gap
from freshcast.run import Run

__all__ = ["close_gap", "prove_freshness"]

_STEPS_FOR_A_FIRST_SCHEDULE = 50


def prove_freshness(run: Run) -> None:
    """Method ``exact``. A network too large to search is proved only if a schedule meets a bound."""
    # Imported here because the default search ends in `close_gap`.
    from freshcast.search.freshness import search_freshness

    if run.graph.n <= MOST_NODES:
        with run.within(run.budget.share(0.1, most=_STEPS_FOR_A_FIRST_SCHEDULE)):
            search_freshness(run)
        close_gap(run, run.budget)
    if run.best is None or not run.finished:
        search_freshness(run)
