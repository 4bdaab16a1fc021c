"""The default method for MaxRVC and AvgRVC. docs/freshness-search.md describes it."""

from freshcast.search.freshness.stages import search_freshness

__all__ = ["search_freshness"]
