"""Method ``exact`` for MBT and ABT."""

from freshcast.run import Run

_PROOF_EFFORT = 5.0


def prove_broadcast(run: Run) -> None:
    """The default method's engines, with most of the time going to those that prove."""
    # Imported here, because the search in turn builds on this package's modules.
    from freshcast.search.broadcast import search_broadcast

    search_broadcast(run, _PROOF_EFFORT)
