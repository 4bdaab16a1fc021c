"""Plan how information spreads through a network in the telephone model.

The public interface is what ``__all__`` lists here, and in ``freshcast.simulate``, ``freshcast.paper``
and ``freshcast.formats``. Everything else may change.
"""

from freshcast.errors import FreshcastError, InputError, LimitError, ScheduleError, UnreachableError
from freshcast.formats import read
from freshcast.network import Network
from freshcast.problem import Problem
from freshcast.result import Result
from freshcast.schedule import Call, Schedule
from freshcast.solve import check, solve

__all__ = [
    "Call",
    "FreshcastError",
    "InputError",
    "LimitError",
    "Network",
    "Problem",
    "Result",
    "Schedule",
    "ScheduleError",
    "UnreachableError",
    "check",
    "read",
    "solve",
]
