"""The exact value of a schedule, in whole numbers."""

from math import inf
from typing import NamedTuple

import numpy as np

from freshcast.errors import InputError, ScheduleError, quote_all
from freshcast.network import Network
from freshcast.numbered import Numbered
from freshcast.problem import Problem
from freshcast.schedule import Schedule
from freshcast.simulate import limits
from freshcast.simulate.playback import first_hearings
from freshcast.simulate.rules import NumberedCall, checked_calls
from freshcast.simulate.steady import Column, Ramps, counting_up, steady_state

_CELLS_AT_ONCE = 2**20


class Moment(NamedTuple):
    """A time at which an endless schedule is at its worst, and the sum or maximum of latencies then."""

    total: int
    time: int


def score(network: Network, schedule: Schedule, problem: Problem | str) -> int:
    """The objective as a whole number: a maximum, or for ABT and AvgRVC the sum before it is divided."""
    problem = Problem.named(problem)
    if problem.endless:
        return worst_moment(network, schedule, problem).total
    graph = network.numbered
    heard = first_hearings(graph, checked_calls(network, schedule))
    waits = [delay for delay, counted in zip(heard, graph.counted, strict=True) if counted]
    if min(waits) < 0:
        lost = [node for v, node in enumerate(graph.labels) if graph.counted[v] and heard[v] < 0]
        raise ScheduleError(f"The news never reaches {quote_all(lost)}.")
    return sum(waits) if problem.average else max(waits)


def worst_moment(network: Network, schedule: Schedule, problem: Problem | str) -> Moment:
    """The worst moment over all time, for MaxRVC or AvgRVC."""
    problem = Problem.named(problem)
    if not problem.endless:
        raise InputError(f"{problem.abbreviation} has no worst moment: it is about one piece of news.")
    calls = checked_calls(network, schedule)
    ramps = _counted_ramps(network.numbered, calls)
    if not len(ramps.node):
        return Moment(0, 0)
    peaks = ramps.age + ramps.gap - 1
    if problem.average:
        sums = _sum_over_time(ramps)
        phase, period = int(sums.argmax()), len(sums)
        total = int(sums[phase])
    else:
        row = peaks.argmax()
        total, phase, period = (
            int(peaks[row]),
            int(ramps.time[row] + ramps.gap[row] - 1),
            int(ramps.period[row]),
        )
    # By then, all news in the network left the root after the start and after the last single call.
    settled = int(peaks.max()) + max((call[2] for call in calls if not call[3]), default=0)
    return Moment(total, settled + (phase - settled) % period)


def latency_norm(network: Network, schedule: Schedule, p: float) -> float:
    """The largest l_p norm that the latencies of an endless schedule ever have, for 1 <= p <= inf.

    The norm is not divided by the number of nodes: p = 1 gives the sum of the latencies.
    """
    if not p >= 1:
        raise InputError(f"An l_p norm needs p of at least 1, not {p}.")
    if p in (1, inf):
        return float(score(network, schedule, Problem.AVGRVC if p == 1 else Problem.MAXRVC))
    ramps = _counted_ramps(network.numbered, checked_calls(network, schedule))
    if not len(ramps.node):
        return 0.0
    periods, common = _periods(ramps)
    limits.require(int(ramps.gap.sum()), limits.MOST_CELLS, "latencies")
    scale = int((ramps.age + ramps.gap).max()) - 1  # keeps high powers finite
    powers = np.zeros(common)
    for period in periods:
        group = ramps.where(ramps.period == period)
        rows_at_once = max(1, _CELLS_AT_ONCE // int(group.gap.max()))
        sums = np.zeros(period)
        for start in range(0, len(group.node), rows_at_once):
            part = group.where(slice(start, start + rows_at_once))
            since, lengths = counting_up(part.gap), part.gap.astype(np.intp)
            latency = np.repeat(part.age, lengths) + since
            np.add.at(sums, (np.repeat(part.time, lengths) + since) % period, (latency / scale) ** p)
        powers.reshape(-1, period)[:] += sums
    return float(scale * powers.max() ** (1 / p))


def _counted_ramps(graph: Numbered, calls: list[NumberedCall]) -> Ramps:
    ramps = steady_state(graph, calls)
    counted = np.array(graph.counted)
    stale = counted.copy()
    stale[ramps.node] = stale[graph.root] = False
    if stale.any():
        lost = [graph.labels[v] for v in np.flatnonzero(stale).tolist()]
        hint = (
            "" if any(call[3] for call in calls) else " To stay fresh, calls must repeat: give them 'every'."
        )
        raise ScheduleError(
            f"No repeating calls carry news to {quote_all(lost)}, so it gets stale for ever.{hint}"
        )
    return ramps.where(counted[ramps.node])


def _periods(ramps: Ramps) -> tuple[list[int], int]:
    periods = np.unique(ramps.period).tolist()
    common = limits.common_period(periods, limits.LONGEST_PERIOD)
    limits.require(len(periods) * max(common, len(ramps.node)), limits.MOST_CELLS, "additions")
    return periods, common


def _sum_over_time(ramps: Ramps) -> Column:
    """The sum of latencies at each time of the common period, from its changes round by round."""
    periods, common = _periods(ramps)
    change = np.full(common, len(np.unique(ramps.node)), dtype=np.int64)
    for period in periods:
        group = ramps.where(ramps.period == period)
        jumps = np.zeros(period, dtype=np.int64)
        np.add.at(jumps, group.time, group.age)
        np.subtract.at(jumps, (group.time + group.gap) % period, group.age + group.gap)
        change.reshape(-1, period)[:] += jumps
    since = -ramps.time % ramps.period
    change[0] = (ramps.age + since)[since < ramps.gap].sum()
    return np.cumsum(change, out=change)
