"""ABTLP, the time-indexed relaxation of ABT, solved by generating cuts.

Given the fractional calls z, the share of node v that has heard by time t is the maximum flow from the
root to v's copy at t, and v's delay is the sum over t of the share that has not. So the flow variables
can go. The LP that is solved has z and the shares ``heard[t, v]``, each at most the calls across any cut.
With only some of the cuts, and with flow that misses the horizon charged as if it came one round later,
it is a relaxation of ABTLP. Once no cut is violated and no flow is late, the two have the same optimum.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshcast.network import Network
from freshcast.numbered import Numbered
from freshcast.paper import linear, wording
from freshcast.paper.linear import Floats, Indices, Rows
from freshcast.paper.time_flows import TimedArcs, TimeFlows, batches
from freshcast.run import Bound
from freshcast.schedule import Pair
from freshcast.stop import Budget

TOLERANCE = 1e-6
_NEAR_ENOUGH = 1.1  # how far above the bound a solution may be if the budget ends first
_FEWEST_PASSES = 4  # that it usually takes to get so near
_LITTLE = 0.025


@dataclass(frozen=True, repr=False)
class FractionalBroadcast:
    """A solution of ABTLP. Values are sums of delays, not averages.

    ``calls[t - 1][u, v]`` is the share of round t in which u calls v. ``heard[v][t]`` is the flow that
    those calls carry to terminal v by time t, and ``delays[v]`` its mean time of arrival. The optimum is at
    least ``lower_bound``. ``optimal`` is false only if a limit ended the solve first; then some flow may be
    missing after the last round, and it counts as arriving in the next.
    """

    value: float
    lower_bound: float
    optimal: bool
    delays: dict[Hashable, float]
    heard: dict[Hashable, tuple[float, ...]]
    calls: tuple[dict[Pair, float], ...]
    variables: int
    cuts: int

    def explain(self) -> str:
        outcome = (
            f"The least sum of fractional delays is {self.value:.4f}."
            if self.optimal
            else f"The limit ended the solve at a sum of {self.value:.4f}; the least is "
            f"{self.lower_bound:.4f} or more."
        )
        rows = (
            (node, f"{delay:.3f}", " ".join(f"{share:.2f}" for share in self.heard[node][1:]))
            for node, delay in sorted(self.delays.items(), key=lambda item: round(item[1], 3))
        )
        return wording.lines(
            f"ABTLP, over {wording.counting(len(self.calls), 'round')}, with "
            f"{wording.counting(self.variables, 'variable')} and {wording.counting(self.cuts, 'cut')}.",
            outcome,
            wording.table(("node", "delay", "share heard after round 1, 2, ..."), rows, len(self.delays)),
        )


def solve_abtlp(network: Network, *, budget: Budget | None = None) -> FractionalBroadcast:
    """Solve ABTLP, in which each commodity starts only at the root and ends only at its own terminal.

    Raises ``LimitError`` if the LP is too large for memory, or for the budget that ``solve`` passes.
    """
    graph, budget = Network.of(network).solvable().numbered, budget or Budget()
    if graph.count == 1:
        return FractionalBroadcast(0.0, 0.0, True, {}, {}, (), 0, 0)
    master = _Master(graph)
    linear.require_time("ABTLP", master.variables, _FEWEST_PASSES * master.steps(), budget)
    best = min(
        _passes(master, budget),
        key=lambda each: (not each.optimal, -len(each.heard), each.value),
        default=None,
    )
    if best is None:
        raise linear.out_of_time("ABTLP", master.variables)
    heard = best.heard if best.optimal else master.flows_by_time(best.arcs, len(best.heard) - 1)
    # The guarantee needs no more than this: a sum near the bound, and half of each commodity in time.
    if (1 - heard).sum() > _NEAR_ENOUGH * master.lower_bound or heard[-1].min() < 0.5:
        raise linear.out_of_time("ABTLP", master.variables)

    labels = graph.labels
    terminals = [labels[v] for v in master.terminals.tolist()]
    calls: tuple[dict[Pair, float], ...] = tuple({} for _ in heard[1:])
    for u, v, when, share in zip(*(column.tolist() for column in best.arcs), strict=True):
        if share > TOLERANCE / 1000:
            calls[when - 1][labels[u], labels[v]] = share
    return FractionalBroadcast(
        value=float((1 - heard).sum()),
        lower_bound=master.lower_bound,
        optimal=best.optimal,
        delays=dict(zip(terminals, (1 - heard).sum(axis=0).tolist(), strict=True)),
        heard=dict(zip(terminals, map(tuple, heard.T.tolist()), strict=True)),
        calls=calls,
        variables=master.variables,
        cuts=sum(len(rows.limits) for rows in master.cuts),
    )


def delay_bound(lower_bound: float) -> Bound:
    reason = "Even if calls could be split into fractions, news could not spread faster (the LP relaxation)."
    return Bound(linear.round_up(lower_bound), reason)


class _Pass(NamedTuple):
    arcs: TimedArcs
    heard: Floats  # by time and terminal: flow that the arcs are known to carry
    late: bool  # whether the LP itself let flow miss the horizon
    optimal: bool

    @property
    def value(self) -> float:
        return float((1 - self.heard).sum())


def _passes(master: "_Master", budget: Budget) -> Iterator[_Pass]:
    """Solve, then add the violated cuts or lengthen the horizon, while the budget has room for a pass."""
    while (steps := master.steps()) <= budget.left:
        budget.spend(steps)
        try:
            arcs, claimed = master.solve(budget)
            late = bool(claimed[-1].min() < 1 - TOLERANCE)
            known = len(master.cuts)
            heard = master.separate(arcs, claimed, budget)
        except TimeoutError:
            return
        optimal = not late and len(master.cuts) == known
        latest = _Pass(arcs, heard, late, optimal)
        yield latest
        if optimal:
            return
        # Short horizons are cheaper, so a little late flow waits until the cuts have nearly settled.
        settled = len(master.cuts) == known or latest.value < (1 + _LITTLE) * master.lower_bound
        if late and (settled or claimed[-1].mean() < 1 - _LITTLE):
            master.lengthen(claimed)


class _Master:
    """The LP with the cuts found so far. Variables are numbered round by round, so cuts outlive a horizon."""

    def __init__(self, graph: Numbered) -> None:
        self.graph = graph
        self.terminals = linear.terminals_of(graph)
        self.lower_bound = 0.0
        self._checks = 3 * len(self.terminals)  # maximum flows in a pass
        self.cuts: list[Rows] = []
        self._tail, self._head, _ = linear.arcs_from_root(graph)
        self._depth = np.array(graph.bfs.depth, dtype=np.intp)
        self._set_horizon(max(int(self._depth[self.terminals].max()), len(self.terminals).bit_length()))

    def _set_horizon(self, horizon: int) -> None:
        # The first round of each call and of each share, by distance from the root.
        first = np.concatenate([self._depth[self._tail] + 1, np.where(self._depth, self._depth, horizon + 1)])
        variables = int(np.maximum(horizon + 1 - first, 0).sum(dtype=np.int64))
        linear.require_memory("ABTLP", variables)
        self.horizon, self.variables, self._first = horizon, variables, first
        self._rows: Rows | None = None  # built on first use, which a refused LP never reaches

    def lengthen(self, claimed: Floats) -> None:
        """Add the rounds that the late flow would take at the rate of the last round, at most doubling."""
        rate = max(float((claimed[-1] - claimed[-2]).sum()), TOLERANCE)
        self._set_horizon(self.horizon + min(self.horizon, int(np.ceil((1 - claimed[-1]).sum() / rate))))

    def steps(self) -> float:
        """The expected cost of one pass."""
        return 5 + self.variables**1.35 / 300 + self._checks * self.variables / 20_000

    def solve(self, budget: Budget) -> tuple[TimedArcs, Floats]:
        """The calls, and by time and terminal the shares that the LP claims have heard."""
        if self._rows is None:
            self._number_variables()
            self._rows = Rows.stacked(*self._first_rows(*self._arcs))
        counted = self._heard[:, self.terminals]
        cost = np.zeros(self.variables)
        cost[counted[counted >= 0]] = -1
        for cuts in self.cuts:
            cuts.matrix.resize(len(cuts.limits), self.variables)
        rows = Rows.stacked(self._rows, *self.cuts)
        # A vertex would cheat somewhere new after every cut; a central optimum settles in a few passes.
        solution = linear.minimise(cost, rows, by="central", budget=budget)
        self.lower_bound = max(self.lower_bound, counted.size + solution.certified)
        share = solution.x[self._call]
        share /= max(1.0, float((rows.matrix[: self.horizon * self.graph.n] @ solution.x).max()))
        return TimedArcs(*self._arcs, share), np.where(counted >= 0, solution.x[counted], 0.0)

    def _number_variables(self) -> None:
        exists = np.arange(self.horizon + 1)[:, None] >= self._first
        number = np.where(exists, np.cumsum(exists, dtype=np.intp).reshape(exists.shape) - 1, -1)
        calls = number[:, : len(self._tail)]
        self._heard: Indices = number[:, len(self._tail) :]
        when, arc = np.nonzero(calls >= 0)
        self._arcs: tuple[Indices, Indices, Indices] = self._tail[arc], self._head[arc], when
        self._call: Indices = calls[when, arc]

    def _first_rows(self, tail: Indices, head: Indices, when: Indices) -> Iterator[Rows]:
        n, size, call, heard = self.graph.n, self.variables, self._call, self._heard
        # A node takes part in one call a round.
        start = (when - 1) * n
        yield Rows.of(np.ones(self.horizon * n), size, (start + tail, call, 1), (start + head, call, 1))
        # The cut right in front of a node: its share grows by no more than the calls to it.
        time, node = np.nonzero(heard >= 0)
        share, before, row = heard[time, node], heard[time - 1, node], np.arange(len(time))
        into = np.searchsorted(share, heard[when, head])
        grows = (row, share, 1), (row[before >= 0], before[before >= 0], -1), (into, call, -1)
        yield Rows.of(np.zeros(len(row)), size, *grows)
        # No flow can use more of a call than has reached the caller, so nothing is lost by this.
        relayed = np.flatnonzero(tail != self.graph.root)
        row, caller = np.arange(len(relayed)), heard[when[relayed] - 1, tail[relayed]]
        yield Rows.of(np.zeros(len(row)), size, (row, call[relayed], 1), (row, caller, -1))

    def separate(self, arcs: TimedArcs, claimed: Floats, budget: Budget) -> Floats:
        """Hold the claimed shares against maximum flows, keep the violated cuts, and return the flows."""
        # A share that is claimed not to grow is right if the one before it is.
        time, terminal = np.nonzero(np.diff(np.maximum.accumulate(claimed), axis=0) > TOLERANCE / 100)
        time += 1
        self._checks = len(time)
        heard = np.zeros_like(claimed)
        for batch in batches(self.graph, arcs, time):
            if budget.timed and budget.expired:
                raise TimeoutError
            deadline, column = time[batch], terminal[batch]
            flows = TimeFlows(self.graph, arcs, self.terminals[column], deadline)
            flows.send()
            heard[deadline, column] = flows.delivered()
            short = np.flatnonzero(claimed[deadline, column] > heard[deadline, column] + TOLERANCE)
            if len(short):
                self._add_cuts(arcs, claimed, deadline[short], column[short], flows.beyond_the_cut()[short])
        return np.maximum.accumulate(heard)

    def _add_cuts(
        self, arcs: TimedArcs, claimed: Floats, time: Indices, column: Indices, beyond: NDArray[np.bool_]
    ) -> None:
        beyond = np.pad(beyond, [(0, 0), (0, 0), (0, self.horizon + 1 - beyond.shape[2])])
        crosses = beyond[:, arcs.head, arcs.round] & ~beyond[:, arcs.tail, arcs.round - 1]
        # Judged again without the rounding to whole units, so that a cut that holds is never added.
        violated = claimed[time, column] > crosses @ arcs.share + TOLERANCE / 2
        if violated.any():
            row, arc = np.nonzero(crosses[violated])
            share = self._heard[time, self.terminals[column]][violated]
            entries = (np.arange(len(share)), share, 1), (row, self._call[arc], -1)
            self.cuts.append(Rows.of(np.zeros(len(share)), self.variables, *entries))

    def flows_by_time(self, arcs: TimedArcs, horizon: int) -> Floats:
        """By time and terminal, all the flow that the arcs carry, claimed or not."""
        heard = np.zeros((horizon + 1, len(self.terminals)))
        deadlines = np.full(len(self.terminals), horizon, dtype=np.intp)
        for batch in batches(self.graph, arcs, deadlines):
            flows = TimeFlows(self.graph, arcs, self.terminals[batch], deadlines[batch])
            for time in range(1, horizon + 1):
                flows.send(time)
                heard[time, batch] = flows.delivered()
        return heard
