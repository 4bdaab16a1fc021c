"""The errors that Freshcast raises on purpose, and the wording that they share."""

from collections.abc import Hashable, Iterable, Sequence
from difflib import get_close_matches
from itertools import islice

__all__ = ["FreshcastError", "InputError", "LimitError", "ScheduleError", "UnreachableError"]

_LONGEST_NAME = 60
_MOST_NAMES = 5
_MOST_CANDIDATES = 2000


class FreshcastError(Exception):
    """Base class. The message is written for the user and names the cause."""


class InputError(FreshcastError, ValueError):
    """A network, file, link or argument that cannot be used."""


class UnreachableError(InputError):
    """The root cannot reach some nodes that must hear; ``nodes`` lists them."""

    def __init__(self, message: str, nodes: Sequence[Hashable] = ()) -> None:
        super().__init__(message)
        self.nodes = tuple(nodes)


class ScheduleError(InputError):
    """A schedule that breaks the telephone model, or leaves someone out."""


class LimitError(FreshcastError):
    """The input is valid, but too large for a stated limit or for the time given."""


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quote(name: object) -> str:
    """A user's name or word, as a message shows it."""
    text = str(name)
    if len(text) > _LONGEST_NAME:
        text = text[:_LONGEST_NAME] + "..."
    return f"'{printable(text)}'"


def quote_all(names: Sequence[object]) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(map(quote, names[:_MOST_NAMES]))
    more = len(names) - _MOST_NAMES
    return f"{shown} and {more:,} more" if more > 0 else shown


def suggestion(name: object, known: Iterable[object]) -> str:
    """`` Did you mean 'x'?`` for the nearest known name, or nothing."""
    by_key = {str(k)[:_LONGEST_NAME].casefold(): k for k in islice(known, _MOST_CANDIDATES)}
    close = get_close_matches(str(name)[:_LONGEST_NAME].casefold(), by_key, n=1)
    if not close:
        return ""
    match = by_key[close[0]]
    if str(match) == str(name):
        return f" Did you mean the {type(match).__name__} {match!r}?"
    return f" Did you mean {quote(match)}?"


def choose(kind: str, name: object, known: Sequence[str]) -> str:
    """The known option that ``name`` spells, in any letter case."""
    if isinstance(name, str) and name.lower() in known:
        return name.lower()
    raise InputError(
        f"Unknown {kind} {quote(name)}.{suggestion(name, known)} Choose from {', '.join(known)}."
    )
