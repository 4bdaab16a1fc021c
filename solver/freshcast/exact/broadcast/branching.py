"""Branch and bound on the timetable: has this node heard by that round, or not?

Each case is closed by a certificate in whole numbers, and starts from the prices of the case it came from.
"""

import numpy as np

from freshcast.bounds.broadcast.relaxation import Relaxation
from freshcast.stop import Budget

_ROOT_RESTARTS = 18
_FEWEST_RESTARTS, _MOST_RESTARTS = 2, 4
_WHOLE = 0.02  # nearer than this to 0 or 1 is not worth a branch
_MOST_OPEN_CELLS = 8_000_000


class Branching:
    """Depth first, one restart of the relaxation at a time.

    ``stuck`` means that a case can be neither closed nor split, because its best answer is whole and
    relies on nodes hearing for free. Wider windows or more ``patience`` are needed then.
    """

    def __init__(self, root: Relaxation, patience: int = 12) -> None:
        self.cases = 1
        self.stuck = False
        self._open = [root]
        self._table = root.table
        self._patience = patience
        self._restarts = 0

    def bound(self, enough: int) -> int:
        """No broadcast scores less. ``enough`` is a score not worth finding, and must never rise."""
        return min([enough] + [case.bound for case in self._open])

    def advance(self, budget: Budget, enough: int) -> Relaxation | None:
        """Do a little work. Returns a case whose fractional answer is now worth rounding, if any."""
        case = self._open[-1]
        if case.bound < enough:
            case.improve(budget, enough)
            self._restarts += 1
        if case.bound >= enough:
            self._open.pop()
            self._restarts = 0
            return None
        if self.cases == 1:
            ready = case.settled(enough) or self._restarts >= _ROOT_RESTARTS
        else:
            hopeless = case.ceiling < enough - 1
            ready = self._restarts >= (_FEWEST_RESTARTS if hopeless else _MOST_RESTARTS)
        if not ready:
            return None
        self._split(case)
        return case

    def _split(self, case: Relaxation) -> None:
        table, x = self._table, case.solution
        about_knowing = np.arange(len(x)) >= table.calls
        doubt = np.minimum(x, 1 - x) * (about_knowing & case.high & ~case.low)
        if not (doubt > _WHOLE).any():
            self.stuck = self._restarts > self._patience
            return
        column = np.argmax((doubt > _WHOLE) * doubt * (case.worth + 1e-6))
        same_node, round = table.node == table.node[column], table.round[column]
        self._open[-1:] = [
            case.narrowed(case.low, ~(same_node & (table.round <= round))),
            case.narrowed(same_node & about_knowing & (table.round >= round), case.high),
        ]
        self.cases += 2
        self._restarts = 0
        self.stuck = len(self._open) * len(x) > _MOST_OPEN_CELLS
