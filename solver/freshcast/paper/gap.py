"""The tree on which AvgRVC is a factor log n above ABT.

The root's i-th child heads a binary tree of about n / (2 i^2) nodes. One piece of news serves the big
subtrees first and is done. To keep everyone fresh, the root must come back to the many small ones too.
"""

from dataclasses import dataclass
from functools import cache
from math import fsum, isqrt, sqrt
from numbers import Integral

from freshcast.errors import InputError, quote
from freshcast.network import Network


@dataclass(frozen=True)
class GapBounds:
    """Averages over the ``nodes`` of a gap tree: its optimal ABT, and two lower bounds on its AvgRVC.

    With s the sum of the square roots of the subtree sizes, ``lemma`` is the paper's s^2 / (4 nodes).
    ``sharp`` uses the same s without the loss from powers of two, and adds the time to cross a subtree.
    """

    nodes: int
    abt: float
    lemma: float
    sharp: float

    def explain(self) -> str:
        return (
            f"The gap tree has {self.nodes:,} nodes, and its ABT is {self.abt:.3f}. Its AvgRVC is at least "
            f"{self.lemma:.3f} by the paper's lemma, and at least {self.sharp:.3f} by a closer count."
        )


def gap_tree(n: int) -> Network:
    """The gap tree for the parameter ``n``, of 2 or more. Its nodes are 0, 1, ..., and 0 is the root.

    Subtrees are heap-shaped and stop at the last i with 2 i^2 <= n, which makes about 0.82 n nodes.
    """
    edges, top = [], 1
    for size in subtree_sizes(n):
        edges.append((0, top))
        edges += [(top + (place - 1) // 2, top + place) for place in range(1, size)]
        top += size
    return Network(edges, 0)


def gap_bounds(n: int) -> GapBounds:
    """ABT and the lower bounds on AvgRVC for ``gap_tree(n)``, from the subtree sizes alone.

    Let the root call subtree i once in q_i rounds on average. The rates 1 / q_i sum to at most 1, so the
    sum of size_i q_i is at least s^2. A piece of news waits (q_i + 1) / 2 rounds or more on average for
    its call, and then spreads no faster than the subtree's best broadcast.
    """
    sizes = subtree_sizes(n)
    nodes = 1 + sum(sizes)
    weighted_gaps = fsum(map(sqrt, sizes)) ** 2
    inside = sum(map(_heap_total_delay, sizes))
    waiting = sum(place * size for place, size in enumerate(sizes, 1))
    return GapBounds(
        nodes=nodes,
        abt=(waiting + inside) / nodes,
        lemma=weighted_gaps / (4 * nodes),
        sharp=((weighted_gaps + nodes - 1) / 2 + inside) / nodes,
    )


def subtree_sizes(n: int) -> list[int]:
    if not isinstance(n, Integral) or n < 2:
        raise InputError(f"The gap tree needs a whole number n of 2 or more, not {quote(n)}.")
    return [-(-int(n) // (2 * i * i)) for i in range(1, isqrt(n // 2) + 1)]


@cache
def _heap_total_delay(size: int) -> int:
    """The optimal sum of delays in a heap-shaped tree, whose left subtree is never the smaller."""
    if size < 2:
        return 0
    half = 1 << (size.bit_length() - 2)
    left = min(2 * half - 1, size - half)
    right = size - 1 - left
    return left + 2 * right + _heap_total_delay(left) + _heap_total_delay(right)
