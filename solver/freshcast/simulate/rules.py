"""Checks that a schedule is a sequence of matchings of the network."""

from collections import defaultdict
from itertools import chain, combinations
from math import gcd
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from freshcast.errors import ScheduleError, quote
from freshcast.network import Network
from freshcast.numbered import Numbered
from freshcast.schedule import Call, Schedule
from freshcast.simulate import limits

# (u, v, round, every) in node numbers, with every = 0 for a call that happens once.
NumberedCall = tuple[int, int, int, int]


def validate(network: Network, schedule: Schedule) -> None:
    """Raise ``ScheduleError``, naming the round and the node, unless every round is a matching."""
    checked_calls(network, schedule)


def checked_calls(network: Network, schedule: Schedule) -> list[NumberedCall]:
    graph = network.numbered
    index, last = graph.index, limits.LAST_ROUND
    calls = []
    for call in schedule.calls:
        a, b, first, every = call
        plain = type(first) is int and first > 0
        if not (
            plain and (first <= last if every is None else type(every) is int and first <= every <= last)
        ):
            first, every = _timing(call)
        try:
            u, v = index[a], index[b]
        except (KeyError, TypeError):
            stranger = b if a in network.nodes else a
            raise ScheduleError(f"Round {first}: {quote(stranger)} is not a node of the network.") from None
        calls.append((u, v, first, every or 0))
    table = np.fromiter(chain.from_iterable(calls), np.int64, 4 * len(calls)).reshape(-1, 4)
    if not (linked := graph.are_linked(table[:, 0], table[:, 1])).all():
        u, v, first, _ = calls[linked.argmin()]
        why = "a node cannot call itself" if u == v else "they are not neighbours"
        a, b = graph.labels[u], graph.labels[v]
        raise ScheduleError(f"Round {first}: {quote(a)} cannot call {quote(b)}, because {why}.")
    _reject_double_bookings(graph, calls, table)
    return calls


def _timing(call: Call) -> tuple[int, int | None]:
    """Accept whole numbers of other types, such as NumPy's, and explain anything else."""
    who = f"The call between {quote(call.u)} and {quote(call.v)}"

    def whole(field: str, value: object) -> int:
        if isinstance(value, Integral) and not isinstance(value, bool):
            if 1 <= int(value) <= limits.LAST_ROUND:
                return int(value)
            value = "a huge number" if abs(int(value)) > 10**30 else value
        raise ScheduleError(
            f"{who} has {field} {quote(value)}; it must be a whole number from 1 to {limits.LAST_ROUND:,}."
        )

    first = whole("round", call.round)
    every = None if call.every is None else whole("every", call.every)
    if every is not None and first > every:
        raise ScheduleError(
            f"{who} repeats every {every} rounds, so it cannot start as late as round {first}."
        )
    return first, every


def _reject_double_bookings(graph: Numbered, calls: list[NumberedCall], table: NDArray[np.int64]) -> None:
    if len(calls) < 2:
        return
    node = np.concatenate([table[:, 0], table[:, 1]])
    first, every = np.tile(table[:, 2], 2), np.tile(table[:, 3], 2)
    order = np.lexsort((first, every, node))
    node, first, every, call = node[order], first[order], every[order], order % len(calls)
    same_node, same_period = node[1:] == node[:-1], every[1:] == every[:-1]
    twins = np.flatnonzero(same_node & same_period & (first[1:] == first[:-1]))
    if twins.size:
        at = twins[np.argmin(first[twins])]
        raise _double_booking(graph, int(node[at]), calls[call[at]], calls[call[at + 1]])

    mixed = np.isin(node, node[1:][same_node & ~same_period])
    by_period: defaultdict[int, defaultdict[int, list[NumberedCall]]] = defaultdict(lambda: defaultdict(list))
    for v, number in zip(node[mixed].tolist(), call[mixed].tolist(), strict=True):
        by_period[v][calls[number][3]].append(calls[number])
    work = sum((len(groups) - 1) * sum(map(len, groups.values())) for groups in by_period.values())
    limits.require(work, 4 * limits.MOST_CALLS, "comparisons of calls with different periods")
    for v, groups in by_period.items():
        for one, other in combinations(groups, 2):
            # Two calls meet exactly when their rounds agree modulo the gcd of their periods.
            shared = gcd(one, other)
            taken = {each[2] % shared: each for each in groups[one]}
            for each in groups[other]:
                if clash := taken.get(each[2] % shared):
                    raise _double_booking(graph, v, clash, each)


def _double_booking(graph: Numbered, node: int, one: NumberedCall, other: NumberedCall) -> ScheduleError:
    partners = [quote(graph.labels[call[0] + call[1] - node]) for call in (one, other)]
    return ScheduleError(
        f"Round {_first_meeting(one, other)}: {quote(graph.labels[node])} is in two calls at once, "
        f"with {partners[0]} and with {partners[1]}."
    )


def _first_meeting(one: NumberedCall, other: NumberedCall) -> int:
    """By the Chinese remainder theorem. Only ``one`` may be a single call, unless both are."""
    (start, step), (other_start, other_step) = one[2:], other[2:]
    if not step:
        return start
    shared = gcd(step, other_step)
    cycle = other_step // shared
    return start + step * ((other_start - start) // shared * pow(step // shared, -1, cycle) % cycle)
