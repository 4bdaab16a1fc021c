"""Engines that match round by round again and again, and learn better priorities from each pass."""

from itertools import count
from math import log2

from freshcast.numbered import RootedTree
from freshcast.search.broadcast.plan import Plan
from freshcast.search.broadcast.state import NODES_PER_STEP, Engine, Search

_MEMORY = 0.98
_RAISE = 0.3


def by_load(search: Search, tree: RootedTree, noise: float) -> list[float]:
    """The rounds of doubling that each node's subtree is worth, blurred."""
    draw = search.random.random
    search.budget.spend(search.graph.n / NODES_PER_STEP / 4)
    return [log2(size + 0.25) + noise * draw() for size in tree.sizes(search.graph.counted)]


def after_lateness(search: Search, priority: list[float], plan: Plan, deadline: int) -> list[float]:
    """Raise every node on the way to one that missed the deadline, and let older raises fade."""
    draw = search.random.random
    search.budget.spend(search.graph.n / NODES_PER_STEP / 4)
    late_behind = plan.tree.sizes([delay > deadline for delay in plan.delay])
    return [
        _MEMORY * old + _RAISE * draw() if late else _MEMORY * old
        for old, late in zip(priority, late_behind, strict=True)
    ]


def chase_latecomers(search: Search) -> Engine:
    """For MBT: one long run of learning, always aimed a round below the best."""
    priority = by_load(search, search.graph.bfs, 0.5)
    while True:
        plan = search.follow(priority)
        priority = after_lateness(search, priority, plan, search.best.total - 1)
        yield 1


def start_afresh(search: Search) -> Engine:
    """Short runs from varied starts.

    Pure chance is among them: where every round must double the informed, it mixes informed and
    uninformed nodes better than any rule, and so leaves a perfect matching for the last round.
    """
    for attempt in count():
        start = search.graph.bfs if attempt % 4 == 0 else search.best.tree
        priority = by_load(search, start, 1000 if attempt % 2 else 1 + 2 * search.random.random())
        # Lengths 1, 2, 1, 4, 1, 2, 1, 8, ... give every length of run the same share of the time.
        turn = attempt // 2 + 1
        for number in range(2 * (turn & -turn)):
            plan = search.follow(priority)
            if search.average or number == 0:
                priority = by_load(search, plan.tree, 0.7)
            else:
                priority = after_lateness(search, priority, plan, search.best.total - 1)
            yield 1
