"""The constructions of *Timeliness Through Telephones*, as the paper gives them."""

from freshcast.paper.gap import GapBounds, gap_bounds, gap_tree

__all__ = ["GapBounds", "gap_bounds", "gap_tree"]
