"""Takes the best of the plain rules."""

from freshcast.baselines import solve_greedy, solve_random
from freshcast.run import Run


def search_broadcast(run: Run) -> None:
    solve_greedy(run)
    if not run.closed:
        solve_random(run)
