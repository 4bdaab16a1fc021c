"""Builds a broadcast round by round: as many calls as possible, to the nodes of highest priority."""

from collections.abc import Sequence

from freshcast.numbered import Numbered, RootedTree
from freshcast.search.broadcast.plan import completed
from freshcast.stop import Budget

_VISITS_PER_STEP = 1500
# A hub with a long queue makes many rounds over one large frontier. Past this effort, matching stops.
_MOST_VISITS_PER_NODE = 40


def match_rounds(graph: Numbered, priority: Sequence[float], budget: Budget) -> RootedTree | None:
    """Who informs whom when each round is a matching of the greatest priority; None if time runs out.

    The sets of nodes that can all be called in one round form a matroid, so it is enough to try the
    frontier by falling priority, and to keep each node for which an augmenting path exists.
    """
    adjacency, root, counted = graph.adjacency, graph.root, graph.counted
    parent = [-1] * graph.n
    callers: list[list[int] | None] = [None] * graph.n  # of a frontier node: its informed neighbours
    callers[root] = []
    order, frontier, news = [root], [], [root]
    visits_left = _MOST_VISITS_PER_NODE * graph.n + 4000
    unserved = graph.count - 1
    while unserved and visits_left > 0:
        if budget.expired:
            return None
        links = 0
        for u in news:
            links += len(adjacency[u])
            for v in adjacency[u]:
                if (known := callers[v]) is None:
                    callers[v] = [u]
                    frontier.append(v)
                elif parent[v] < 0:
                    known.append(u)
        frontier.sort(key=priority.__getitem__, reverse=True)
        calls = _match(frontier, callers, len(order))  # type: ignore[arg-type]
        for u, v in calls.items():
            parent[v] = u
            unserved -= counted[v]
        news = list(calls.values())
        order += news
        visits_left -= len(frontier)
        budget.spend((len(frontier) + len(news) + links / 8 + 4) / _VISITS_PER_STEP)
        frontier = [v for v in frontier if parent[v] < 0]
    return completed(graph, order, parent)


def _match(wanted: list[int], callers: list[list[int]], most: int) -> dict[int, int]:
    """Map callers to the nodes they call, serving ``wanted`` in order."""
    calls: dict[int, int] = {}
    stuck: set[int] = set()  # callers from which no augmenting path can start any more
    for v in wanted:
        for u in callers[v]:
            if u not in calls:
                calls[u] = v
                break
        else:
            if not stuck.issuperset(callers[v]):
                _augment(v, callers, calls, stuck)
        if len(calls) == most:
            break
    return calls


def _augment(v: int, callers: list[list[int]], calls: dict[int, int], stuck: set[int]) -> None:
    relieves = {u: -1 for u in callers[v] if u not in stuck}
    queue = list(relieves)
    for busy in queue:
        for u in callers[calls[busy]]:
            if u in relieves or u in stuck:
                continue
            relieves[u] = busy
            if u not in calls:
                while (relieved := relieves[u]) >= 0:
                    calls[u], u = calls[relieved], relieved
                calls[u] = v
                return
            queue.append(u)
    stuck.update(queue)
