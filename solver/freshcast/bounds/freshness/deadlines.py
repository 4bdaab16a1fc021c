"""The deadline bound on MaxRVC.

Suppose that no latency ever passes some limit. Working from the leaves to the root, each gate gets a
*deadline*: the largest latency it can have if the branches behind it are to keep theirs. A node at depth d
with deadline D must get news at least every D - d + 1 rounds. So a tight deadline means frequent calls,
and when some gate has too few rounds for its calls, the limit cannot be met.
"""

from collections import Counter
from functools import cache

from freshcast.bounds.freshness.gates import Gates
from freshcast.run import Bound
from freshcast.stop import Budget

DEADLINES = (
    "To do better, some node that all news must pass would have to hear and to call the branches behind it "
    "more often than one call a round allows."
)
_FULL = 1 + 1e-9  # a sum of rates counts as too much only beyond any rounding error

Gaps = tuple[tuple[int, int], ...]  # the most rounds between two calls, rising, and for how many children


def deadline_bound(gates: Gates, known: int, budget: Budget) -> Bound:
    """Every limit that is ruled out rules out the lower ones too. ``known`` is a bound already proved."""
    longest_gap = cache(_longest_gap)

    def ruled_out(limit: int) -> bool:
        budget.spend(0.02 + 0.002 * len(gates.parent))
        behind: list[list[int]] = [[] for _ in gates.parent]
        for v in range(len(behind) - 1, 0, -1):
            depth, deadline = gates.depth[v], limit
            if gates.entry[v]:
                deadline = _entry_deadline([(deadlines[w], gates.depth[w] - depth) for w in behind[v]])
            elif behind[v]:
                gaps = Counter([deadlines[w] - depth for w in behind[v]])
                deadline = depth - 1 + longest_gap(tuple(sorted(gaps.items())))
            if deadline < depth:
                return True
            deadlines[v] = deadline
            behind[gates.parent[v]].append(v)
        return sum(1 / deadlines[w] for w in behind[0]) > _FULL

    deadlines = [0] * len(gates.parent)
    stride, rising = 1, True
    while stride and not budget.expired:
        if ruled_out(known + stride - 1):
            known += stride
        else:
            rising = False
        stride = 2 * stride if rising else stride // 2
    return Bound(known, DEADLINES)


def _entry_deadline(members: list[tuple[int, int]]) -> int:
    """From each member's deadline and further distance. The k-th to hear is floor(log2 k) rounds late."""
    members.sort()
    return min(
        [deadline - max(hops, place.bit_length() - 1) for place, (deadline, hops) in enumerate(members, 1)]
    )


def _longest_gap(children: Gaps) -> int:
    """The most rounds that a gate may leave between two hearings; 0 if no number will do."""
    calls, longest = 0, children[0][0]
    for gap, number in children:
        calls += number
        longest = min(longest, gap + 1 - calls)
    load = sum(number / gap for gap, number in children)
    for own in range(longest, 1, -1):
        if load + 1 / own > _FULL:
            break
        if _has_time(own, children, horizon=3 * calls + 8):
            return own
    return 0


def _has_time(own: int, children: Gaps, horizon: int) -> bool:
    """Whether the calls fit in the rounds after the gate hears its oldest news, own - 1 rounds late."""
    due = [(round, 1) for round in range(own, horizon, own)]
    for gap, number in children:
        due += [(round, number) for round in range(gap - own + 1, horizon, gap)]
    calls = 0
    for round, number in sorted(due):
        calls += number
        if calls > round:
            return False
    return True
