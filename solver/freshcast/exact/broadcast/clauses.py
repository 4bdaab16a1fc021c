"""A small satisfiability solver: conflict-driven clause learning, in the style of MiniSat.

NumPy and SciPy have none, and the page can load no other. This one can stop at any conflict and go on
later, and takes new variables and clauses between calls. A literal is an even number, or that number
``^ 1`` for its negation.

A clause with a choice of positive literals is always a demand that some true variable makes. So once
each such demand is met, the rest can be left false, and most of a large problem is never looked at.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from freshcast.stop import Budget

_ASSIGNMENTS_PER_STEP = 300
_CONFLICTS_PER_RESTART = 60
_STEPS_PER_CONFLICT = 0.15
_FADE = 0.93
_FORGOTTEN = 1e-3


class Clauses:
    def __init__(self) -> None:
        self.true: list[bool] = []  # by literal; after a successful solve, the model
        self.conflicts = 0
        self._implies: list[list[int]] = []
        self._rivals: list[Sequence[int]] = []  # literals of which at most one holds, itself among them
        self._watches: list[list[list[int]]] = []  # clauses to look at when the literal comes true
        self._options: list[Sequence[int]] = []  # literals of which one must hold if this one does
        self._level: list[int] = []  # this and the next three are by variable: literal >> 1
        self._reason: list[Sequence[int]] = []
        self._activity: list[float] = []
        self._phase: list[int] = []
        self._queue: list[tuple[float, int]] = []
        self._queued: list[bool] = []
        self._trail: list[int] = []
        self._decisions: list[int] = []  # where on the trail each level starts
        self._propagated = self._supported = 0  # places on the trail
        self._learned: list[tuple[int, list[int]]] = []
        self._most_learned = 1500
        self._bump = 1.0
        self._refuted = False

    def variable(self, rivals: list[int] | None = None) -> int:
        """A new variable's positive literal. At most one of those made with the same ``rivals`` holds."""
        self._undo(0)
        literal = len(self.true)
        self.true += (False, False)
        self._implies += ([], [])
        self._watches += ([], [])
        self._rivals += (() if rivals is None else rivals, ())
        self._options += ((), ())
        self._level.append(0)
        self._reason.append(())
        self._activity.append(0.0)
        self._phase.append(literal ^ 1)
        self._queued.append(True)  # it joins the queue only after it takes part in a conflict
        if rivals is not None:
            if any(map(self.true.__getitem__, rivals)):
                self._assign(literal ^ 1, ())
            rivals.append(literal)
        return literal

    def support(self, literal: int, options: Sequence[int]) -> None:
        """If this variable holds, so must one of the others. Once for each variable; the best guess first."""
        self.require(literal ^ 1, *options)
        self._options[literal], self._supported = options, 0

    def require(self, *literals: int) -> None:
        """One of these distinct literals must hold. Outside ``support``, at most one may be positive."""
        self._undo(0)
        true = self.true
        if any(map(true.__getitem__, literals)):
            return
        clause = [literal for literal in literals if not true[literal ^ 1]]
        if not clause:
            self._refuted = True
        elif len(clause) == 1:
            self._assign(clause[0], ())
        else:
            self._attach(clause)

    def solve(self, budget: Budget) -> bool | None:
        """Whether the clauses can all hold; None if the budget ends first."""
        while not self._refuted:
            start = self._propagated
            conflict = self._propagate()
            budget.spend((len(self._trail) - start + 1) / _ASSIGNMENTS_PER_STEP)
            if conflict is None:
                if (guess := self._guess()) is None:
                    return True
                self._decisions.append(len(self._trail))
                self._assign(guess, ())
            elif not self._decisions:
                self._refuted = True
            else:
                self._learn(conflict)
                budget.spend(_STEPS_PER_CONFLICT)
                if budget.expired:
                    return None
        return False

    def _attach(self, clause: list[int]) -> None:
        if len(clause) == 2:
            self._implies[clause[0] ^ 1].append(clause[1])
            self._implies[clause[1] ^ 1].append(clause[0])
        else:
            self._watches[clause[0] ^ 1].append(clause)
            self._watches[clause[1] ^ 1].append(clause)

    def _assign(self, literal: int, reason: Sequence[int]) -> None:
        self.true[literal] = True
        self._level[literal >> 1], self._reason[literal >> 1] = len(self._decisions), reason
        self._trail.append(literal)

    def _propagate(self) -> Sequence[int] | None:
        """Draw all direct consequences. Returns a clause that has come out false, if there is one."""
        true, trail, levels, reasons = self.true, self._trail, self._level, self._reason
        implies, rivals, watches = self._implies, self._rivals, self._watches
        level, at = len(self._decisions), self._propagated
        while at < len(trail):
            literal = trail[at]
            at += 1
            false = literal ^ 1
            forced = implies[literal]
            if rivals[literal]:
                forced = forced + [rival ^ 1 for rival in rivals[literal] if rival != literal]
            for other in forced:
                if not true[other]:
                    if true[other ^ 1]:
                        return false, other
                    true[other] = True
                    levels[other >> 1], reasons[other >> 1] = level, (false,)
                    trail.append(other)
            if not (watching := watches[literal]):
                continue
            kept = watches[literal] = []
            remaining = iter(watching)
            for clause in remaining:
                other = clause[0]
                if other == false:
                    other = clause[0] = clause[1]
                    clause[1] = false
                if true[other]:
                    kept.append(clause)
                    continue
                for place in range(2, len(clause)):
                    spare = clause[place]
                    if not true[spare ^ 1]:
                        clause[1], clause[place] = spare, false
                        watches[spare ^ 1].append(clause)
                        break
                else:
                    kept.append(clause)
                    if true[other ^ 1]:
                        kept += remaining
                        return clause
                    true[other] = True
                    levels[other >> 1], reasons[other >> 1] = level, clause
                    trail.append(other)
        self._propagated = at
        return None

    def _guess(self) -> int | None:
        """A variable from the latest conflicts as it last stood, or else a way to meet an open demand."""
        true, queue, trail, phase = self.true, self._queue, self._trail, self._phase
        while queue and -queue[0][0] > _FORGOTTEN * self._bump:
            _, variable = heappop(queue)
            self._queued[variable] = False
            if not (true[2 * variable] or true[2 * variable + 1]):
                return phase[variable]
        for place in range(self._supported, len(trail)):
            if (options := self._options[trail[place]]) and not any(map(true.__getitem__, options)):
                self._supported = place
                free = [option for option in options if not true[option ^ 1]]
                return next((option for option in free if phase[option >> 1] == option), free[0])
        return None

    def _learn(self, conflict: Sequence[int]) -> None:
        """Add the clause at the first unique implication point, and jump back to where it applies."""
        levels = self._level
        clause = self._explain(conflict)
        clause.sort(key=lambda literal: levels[literal >> 1], reverse=True)
        span = len({levels[literal >> 1] for literal in clause})
        self._undo(levels[clause[1] >> 1] if len(clause) > 1 else 0)
        if len(clause) > 1:
            self._attach(clause)
        if len(clause) > 2:
            self._learned.append((span, clause))
        self._assign(clause[0], clause)
        self._bump /= _FADE
        self.conflicts += 1
        if self.conflicts % _CONFLICTS_PER_RESTART == 0:
            self._restart()

    def _explain(self, conflict: Sequence[int]) -> list[int]:
        levels, reasons, activity, queued = self._level, self._reason, self._activity, self._queued
        level, bump = len(self._decisions), self._bump
        seen: set[int] = set()
        earlier: list[int] = []
        newest_first, unexplained = reversed(self._trail), 0
        while True:
            for literal in conflict:
                variable = literal >> 1
                if variable not in seen and levels[variable]:
                    seen.add(variable)
                    activity[variable] += bump
                    queued[variable] = False
                    if levels[variable] == level:
                        unexplained += 1
                    else:
                        earlier.append(literal)
            for literal in newest_first:
                if literal >> 1 in seen:
                    break
            unexplained -= 1
            if not unexplained:
                break
            conflict = reasons[literal >> 1]

        needed: set[int] = set()

        def follows(variable: int, depth: int) -> bool:
            """Whether the rest of the clause already forces this variable."""
            if variable in needed or not reasons[variable] or depth > 20:
                return False
            for cause in reasons[variable]:
                cause >>= 1
                if cause != variable and cause not in seen and levels[cause]:
                    if not follows(cause, depth + 1):
                        needed.add(cause)
                        return False
                    seen.add(cause)
            return True

        return [literal ^ 1] + [other for other in earlier if not follows(other >> 1, 0)]

    def _undo(self, level: int) -> None:
        if len(self._decisions) <= level:
            return
        true, phase, queued, queue, activity = (
            self.true,
            self._phase,
            self._queued,
            self._queue,
            self._activity,
        )
        self._propagated = start = self._decisions[level]
        self._supported = 0
        for literal in self._trail[start:]:
            true[literal] = False
            variable = literal >> 1
            phase[variable] = literal
            if not queued[variable]:
                queued[variable] = True
                heappush(queue, (-activity[variable], variable))
        del self._trail[start:], self._decisions[level:]

    def _restart(self) -> None:
        """Start again from the top, and forget the half of the learned clauses that span the most levels."""
        self._undo(0)
        if self._bump > 1e20:
            self._activity = [activity / self._bump for activity in self._activity]
            self._bump = 1.0
        least = _FORGOTTEN * self._bump
        self._queue = [(-score, variable) for variable, score in enumerate(self._activity) if score > least]
        self._queued = [True] * len(self._activity)
        heapify(self._queue)
        if len(self._learned) > self._most_learned:
            self._most_learned += 100
            self._learned.reverse()
            self._learned.sort(key=lambda entry: entry[0])
            dropped = {id(clause) for _, clause in self._learned[len(self._learned) // 2 :]}
            for watching in self._watches:
                if watching:
                    watching[:] = [clause for clause in watching if id(clause) not in dropped]
            del self._learned[len(self._learned) // 2 :]
