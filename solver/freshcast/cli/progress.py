"""A progress bar for a search, shown only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from threading import Event, Thread
from time import perf_counter

from freshcast.cli.report import lower_bound
from freshcast.result import Result

_TICK_SECONDS = 0.2


@contextmanager
def progress_bar(seconds: float | None) -> Iterator[Callable[[Result], None] | None]:
    """Gives the callback for ``solve``. With no time limit, the bar only counts the seconds."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    limit = seconds if seconds is not None and 0 < seconds < inf else None
    layout = "{desc} |{bar}| {n:.0f} of {total:.0f} s" if limit else "{desc} [{elapsed}]"
    bar = tqdm(desc="Searching", total=limit, bar_format=layout, leave=False)
    started, done = perf_counter(), Event()

    def tick() -> None:
        while not done.wait(_TICK_SECONDS):
            bar.n = min(perf_counter() - started, limit or inf)
            bar.refresh()

    def show(result: Result) -> None:
        bar.set_description_str(f"Best {result.value:.3f}, bound {lower_bound(result)}", refresh=False)

    ticker = Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield show
    finally:
        done.set()
        ticker.join()
        bar.close()
