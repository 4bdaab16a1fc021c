"""Adjacency matrices, with labels along the top, down the side, both or neither."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from freshcast.errors import InputError, quote, quote_all
from freshcast.formats.draft import Draft
from freshcast.formats.lines import NUMBER

Row = tuple[int, list[str]]

_NO_LINK = frozenset(("", "0", "0.0", "-", ".", "false", "no", "na", "n/a", "nan", "inf", "∞"))
_LINK = frozenset(("1", "1.0", "x", "true", "yes", "✓"))


def entry(cell: str) -> float | None:
    """A cell's value, with 0 for no link; None if it cannot be an entry of a matrix."""
    word = cell.lower()
    if word in _NO_LINK or word in _LINK:
        return float(word in _LINK)
    if not NUMBER.fullmatch(cell):
        return None
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:  # thousands are marked
        return 1000.0


def is_link(cell: str, line: int, draft: Draft) -> bool:
    value = entry(cell)
    if value is None:
        raise InputError(f"Line {line}: the matrix has the entry {quote(cell)}, which is not a number.")
    if value not in (0, 1):
        draft.ignore("weights")
    return value != 0


@dataclass(frozen=True)
class Matrix:
    size: int
    top: list[str] | None  # the labels of the columns
    side: bool  # whether each row starts with its label
    padded: bool = True  # whether a row may leave out its last cells

    def read(self, rows: Iterable[Row], draft: Draft) -> None:
        """``rows`` are those below the labels. Without labels, nodes are numbered from 0."""
        draft.format = "matrix"
        names = self.top or [str(number) for number in range(self.size)]
        if len(set(names)) < len(names):
            raise InputError("Two columns of the matrix have the same label.")
        for name in names:
            draft.node(name)
        draft.directed = not draft.arcs(self._entries(rows, names, draft))

    def _entries(self, rows: Iterable[Row], names: list[str], draft: Draft) -> Iterator[tuple[str, str]]:
        seen: set[str] = set()
        for index, (line, cells) in enumerate(rows):
            values = cells[1:] if self.side else cells
            if index >= self.size or len(values) > self.size or (len(values) < self.size and not self.padded):
                raise InputError(f"Line {line} does not fit a square matrix of {self.size} rows and columns.")
            node = cells[0] if self.side and self.top else names[index]
            label = cells[0] if self.side else node
            if node not in draft.nodes or label in seen:
                why = "is there twice" if label in seen else "is not among the columns"
                raise InputError(f"Line {line}: the matrix row {quote(label)} {why}.")
            seen.add(label)
            if label != node:
                draft.labels[node] = label
            for other, cell in zip(names, values, strict=False):
                if cell != "0" and is_link(cell, line, draft):
                    yield node, other
        if len(seen) < self.size:
            lost = [name for name in names if name not in seen] if self.top else []
            which = f" There is none for {quote_all(lost)}." if lost else ""
            raise InputError(f"The matrix has {self.size} columns but {len(seen)} rows.{which}")
