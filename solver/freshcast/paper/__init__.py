"""The constructions of *Timeliness Through Telephones*, as the paper gives them.

Each function takes a ``Network`` or a networkx graph, respects its terminals, and returns its steps as
frozen data with an ``explain()`` method. SciPy is imported only when an LP is solved.
"""

from freshcast.paper.abtlp import FractionalBroadcast, solve_abtlp
from freshcast.paper.conversions import (
    Doubling,
    Interleaving,
    Repetition,
    Truncation,
    broadcast_by_doubling,
    interleave_broadcast,
    repeat_broadcast,
    truncate_schedule,
)
from freshcast.paper.filtration import filter_class, scale_classes
from freshcast.paper.gap import GapBounds, gap_bounds, gap_tree
from freshcast.paper.method import Steps
from freshcast.paper.pipelines import (
    LPBroadcast,
    PoiseBroadcast,
    ScaleClass,
    average_broadcast,
    minimum_broadcast,
)
from freshcast.paper.poiselp import FractionalTree, solve_poiselp
from freshcast.paper.rounding import MergePhase, RoundedTree, round_poise
from freshcast.paper.trees import RegularSchedule, TreeBroadcast, broadcast_on_tree, regular_tree_schedule

__all__ = [
    "Doubling",
    "FractionalBroadcast",
    "FractionalTree",
    "GapBounds",
    "Interleaving",
    "LPBroadcast",
    "MergePhase",
    "PoiseBroadcast",
    "RegularSchedule",
    "Repetition",
    "RoundedTree",
    "ScaleClass",
    "Steps",
    "TreeBroadcast",
    "Truncation",
    "average_broadcast",
    "broadcast_by_doubling",
    "broadcast_on_tree",
    "filter_class",
    "gap_bounds",
    "gap_tree",
    "interleave_broadcast",
    "minimum_broadcast",
    "regular_tree_schedule",
    "repeat_broadcast",
    "round_poise",
    "scale_classes",
    "solve_abtlp",
    "solve_poiselp",
    "truncate_schedule",
]
