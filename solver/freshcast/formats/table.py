"""Reads rows of cells, from text or from a workbook: an edge list, an adjacency list or a matrix.

The opening rows decide what the table is. The rest are then read one at a time, and a row that does not
fit that decision is an error.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain

from freshcast.errors import InputError, quote, quote_all, suggestion
from freshcast.formats import limits
from freshcast.formats.call_table import is_call_table, read_call_table
from freshcast.formats.draft import Draft, counted
from freshcast.formats.headers import MOST_TITLES, Ends, Start, find_start, named_ends, usual_width
from freshcast.formats.layout import ask_columns, ask_format, end_columns, kind_of, packed_column, packed_ends
from freshcast.formats.lines import NUMBER, Row, is_running_index, is_whole
from freshcast.formats.matrix import find_matrix
from freshcast.formats.options import DELIMITERS, AmbiguousError, Options

SAMPLE_ROWS = 1000
_SAMPLE_CELLS = 50_000
_TOTAL = re.compile(r"(?i:(?:grand )?totals?|sum|count):?")


def read_rows(
    source: Callable[[], Iterator[Row]],
    draft: Draft,
    options: Options,
    delimiter: str | None = None,
    remarks: Sequence[list[str]] = (),
) -> None:
    """``source`` starts the rows afresh. ``remarks`` are the opening comments, which may hold a header."""
    _Table(source, draft, options, delimiter).read(remarks)


class _Table:
    def __init__(
        self, source: Callable[[], Iterator[Row]], draft: Draft, options: Options, delimiter: str | None
    ) -> None:
        self.draft, self.options, self.delimiter = draft, options, delimiter
        self.spaced = delimiter == " "
        self.count = cache(lambda: sum(1 for _ in source()))
        rows = source()
        self.sample: list[Row] = []
        self.complete, cells = True, 0
        for row in rows:
            self.sample.append(row)
            cells += len(row[1])
            limits.check_count(len(row[1]) - 2, limits.MOST_NODES, "entries in a row")
            if len(self.sample) >= SAMPLE_ROWS or (cells > _SAMPLE_CELLS and len(self.sample) > 3):
                self.complete = False
                break
        if not self.sample:
            raise InputError("There is nothing to read: the table is empty.")
        self.rest = rows
        self.margin = 0
        self.lone: list[tuple[int, str]] = []  # names that stood alone, and may be links in another style

    def read(self, remarks: Sequence[list[str]]) -> None:
        options, draft = self.options, self.draft
        for index, (_, cells) in enumerate(self.sample[:MOST_TITLES]):
            if is_call_table(cells) and not options.columns:
                self._note_titles(self.sample[:index])
                read_call_table(chain(self.sample[index:], self.rest), draft)
                return
        self._drop_margin()
        if options.format in (None, "matrix") and not options.columns and self._read_matrix():
            return
        start = self._start()
        self._note_titles(start.titles)
        header = start.header or self._remarked_header(remarks, start.body)
        rows = chain(start.body, self.rest)
        kind = options.format if options.format in ("edges", "adjacency", "sif") else None
        if kind is None:
            if options.columns:
                kind = "edges"
            elif header:
                listing = len(header) == 2 and re.search("(?i)neighbou?rs|adjacen", header[1])
                kind = "adjacency" if listing else "edges"
            else:
                kind = kind_of(start.body, self.spaced, self.complete)
        draft.format = kind
        if kind == "edges":
            self._read_links(start.body, rows, header, strict=start.header is not None)
        else:
            self._read_lists(rows, skip=2 if kind == "sif" else 1)
        if not draft.nodes:
            raise InputError("The table has a header, but no links.")
        self._check_lone_names()
        draft.merge_twins()

    def _drop_margin(self) -> None:
        """A table need not start in a sheet's first column."""
        starts = [cells for _, cells in self.sample if len(cells) - cells.count("") > 1]
        margin = min((next(at for at, cell in enumerate(cells) if cell) for cells in starts), default=0)

        def trimmed(rows: Iterable[Row]) -> Iterator[Row]:
            for line, cells in rows:
                yield line, [cell for cell in cells if cell] if any(cells[:margin]) else cells[margin:]

        if margin:
            self.margin, self.sample, self.rest = margin, list(trimmed(self.sample)), trimmed(self.rest)

    def _read_matrix(self) -> bool:
        """Try each row that may be the matrix's first, since titles may stand above it."""
        forced = self.options.format == "matrix"
        for index, (_, cells) in enumerate(self.sample[:MOST_TITLES]):
            below = self.sample[index + 1 :]
            if len(cells) == 1 and below:
                continue
            if named_ends(cells)[1] and not forced and not (below and below[0][1][0] in cells[1:]):
                break
            count = partial(self._rows_from, index)
            matrix = find_matrix(self.sample[index:], count, self.options, sure=False)
            if matrix is None and forced and len(cells) >= usual_width(below) - 1:
                matrix = find_matrix(self.sample[index:], count, self.options, sure=True)
            if matrix:
                self._note_titles(self.sample[:index])
                matrix.read(chain(self.sample[index + bool(matrix.top) :], self.rest), self.draft)
                return True
            if any(map(NUMBER.fullmatch, cells[:2])) or any(cells[0] in row for _, row in below):
                break
        if forced:
            raise InputError("The table is not a square matrix.")
        return False

    def _rows_from(self, index: int) -> int:
        return (len(self.sample) if self.complete else self.count()) - index

    def _start(self) -> Start:
        columns, wanted = self.options.columns, self.options.header
        if columns and wanted is not False and not all(map(is_whole, columns)):
            for index, (_, cells) in enumerate(self.sample[:MOST_TITLES]):
                if {name.casefold() for name in columns} <= {cell.casefold() for cell in cells}:
                    return Start(self.sample[:index], cells, self.sample[index + 1 :])
            wanted = True
        start = find_start(self.sample, wanted, self.spaced, self.complete)
        if start.header is None and wanted is None and not self.complete and not start.titles:
            line, first = self.sample[0]
            if (
                len(first) == 2
                and all(map(is_whole, first))
                and SAMPLE_ROWS <= int(first[1]) + 1 == self.count()
            ):
                raise AmbiguousError(
                    f"Line {line} may be a link, or the numbers of nodes and links.",
                    "header",
                    {"yes": "it counts them", "no": "it is a link"},
                )
        if start.header and not named_ends(start.header)[1]:
            self.draft.ignore(f"the header {quote_all([cell for cell in start.header if cell])}")
        return start

    def _remarked_header(self, remarks: Sequence[list[str]], body: list[Row]) -> list[str] | None:
        fitting = [cells for cells in remarks if len(cells) == usual_width(body) and named_ends(cells)[1]]
        return fitting[-1] if fitting and self.options.header is not False else None

    def _note_titles(self, titles: list[Row]) -> None:
        texts = [(line, " ".join(filter(None, cells))) for line, cells in titles]
        self.lone += [title for title, (_, cells) in zip(texts, titles, strict=True) if len(cells) == 1]
        if len(texts) == 1:
            self.draft.ignore(f"the title {quote(texts[0][1])}")
        elif texts:
            self.draft.ignore(counted(len(texts), "title row"))

    def _chosen_column(self, name: str, header: list[str] | None, width: int) -> int:
        known = [cell.casefold() for cell in header or ()]
        if is_whole(name) and 0 < int(name) - self.margin <= width:
            return int(name) - self.margin - 1
        if name.casefold() in known:
            return known.index(name.casefold())
        raise InputError(f"The table has no column {quote(name)}.{suggestion(name, header or ())}")

    def _ends(self, body: list[Row], header: list[str] | None) -> Ends:
        table = [cells for _, cells in body]
        if self.options.columns:
            width = max(map(len, [header or [], *table]))
            one, other = (self._chosen_column(name, header, width) for name in self.options.columns)
            if one == other:
                raise InputError("'columns' must be two different columns.")
            return one, other
        named = named_ends(header)[0] if header else []
        if header and not named and len(header) > 2 and (packed := packed_column(table)) is not None:
            return packed, packed
        try:
            return end_columns(body, header, named)
        except AmbiguousError as error:
            raise self._counting_the_margin(error) from None

    def _counting_the_margin(self, error: AmbiguousError) -> AmbiguousError:
        choices = {
            ",".join(str(int(column) + self.margin) for column in value.split(",")): meaning
            for value, meaning in error.choices.items()
        }
        return AmbiguousError(error.question, error.option, choices)

    def _read_links(
        self, body: list[Row], rows: Iterable[Row], header: list[str] | None, strict: bool
    ) -> None:
        draft, options = self.draft, self.options
        heading = header
        if header and body and all(len(cells) == len(header) + 1 for _, cells in body):
            if len(body) > 1 and is_running_index([cells[0] for _, cells in body]) and not options.columns:
                header = self._with_row_numbers(header, body)
        one, other = self._ends(body, header)
        last = max(one, other)
        widest = len(header) if header and strict else max([2, *(len(cells) for _, cells in body)])
        empty = used = 0
        halves: list[int] = []  # the lines with only one end
        for row in rows:
            line, cells = row
            if len(cells) > used:
                used = len(cells)
            if len(cells) > widest and not options.columns:
                self._check_long_row(row, header if strict else None, (one, other))
            if len(cells) > last and (u := cells[one]) and (v := cells[other]):
                if one == other:
                    u, v = packed_ends(u) or self._unpackable(line, u)
                if cells != heading and not u == v == "-":
                    draft.edge(u, v)
                continue
            u, v = (cells[at] if at < len(cells) else "" for at in (one, other))
            if v and draft.nodes and not (header and "parent" in "".join(header[one : one + 1]).lower()):
                raise InputError(f"Line {line}: the link to {quote(v)} has no first end.")
            if _TOTAL.fullmatch(u) and u not in draft.nodes:
                draft.ignore(f"the row {quote(u)}")
            elif u or v:
                self._add_lone(line, u or v)
                halves.append(line)
            else:
                empty += 1
        if halves:
            more = f", as {'does' if len(halves) == 2 else 'do'} {len(halves) - 1:,} more" * (len(halves) > 1)
            draft.notes.append(f"Line {halves[0]} names a node but no link{more}.")
        unused = [at for at in range(used) if at not in (one, other)]
        labels = [header[at] for at in unused if at < len(header) and header[at]] if header else []
        draft.ignore_named("column", labels)
        if not header and unused:
            numbers = [str(at + self.margin + 1) for at in unused]
            draft.ignore(
                f"column {numbers[0]}"
                if len(unused) == 1
                else f"all columns but {one + self.margin + 1} and {other + self.margin + 1}"
            )
        if empty:
            draft.ignore(f"{counted(empty, 'row')} without a node")
        kinds = {cell.lower() for _, cells in body for cell in cells[2:]}
        draft.directed |= "directed" in kinds and "type" in {cell.lower() for cell in header or ()}

    def _with_row_numbers(self, header: list[str], body: list[Row]) -> list[str]:
        """R numbers its rows, and leaves that column out of the header."""
        if all(NUMBER.fullmatch(cell) for _, cells in body for cell in cells[1:3]):
            question = f"Line {body[0][0]} has one more entry than the header: a row number, or a weight."
            raise self._counting_the_margin(ask_columns(question, [(0, 1), (1, 2)], body[0][1]))
        return ["", *header]

    def _check_long_row(self, row: Row, header: list[str] | None, ends: Ends) -> None:
        line, cells = row
        if header is None:
            if self.options.format is None:
                raise ask_format(row, self.spaced)
        elif max(ends) > 1 or not all(map(NUMBER.fullmatch, cells[2:])):
            question = (
                f"Line {line} has {len(cells):,} entries, but the header has {len(header)}. "
                f"A name that holds {'a space' if self.spaced else 'the delimiter'} needs quotes."
            )
            raise self._counting_the_margin(ask_columns(question, [ends], cells))
        else:
            self.draft.ignore("numbers beyond the header's columns")

    def _unpackable(self, line: int, cell: str) -> list[str]:
        raise InputError(f"Line {line}: {quote(cell)} does not name a link as 'a (interaction) b' does.")

    def _add_lone(self, line: int, name: str) -> None:
        if name not in self.draft.nodes:
            self.lone.append((line, name))
        self.draft.node(name)

    def _read_lists(self, rows: Iterable[Row], skip: int) -> None:
        def pairs() -> Iterator[tuple[str, str]]:
            for line, cells in rows:
                if not cells[0] or (skip == 2 and len(cells) == 2):
                    raise InputError(
                        f"Line {line} lacks a node {'at its end' if cells[0] else 'at its start'}."
                    )
                if len(cells) == 1:
                    self._add_lone(line, cells[0])
                yield from ((cells[0], cell) for cell in cells[skip:] if cell)

        self.draft.arcs(pairs())

    def _check_lone_names(self) -> None:
        """``c-d`` or ``c d`` among lines such as ``a,b`` is more likely a slip than a node's name."""
        if self.options.delimiter or not self.delimiter or not self.lone:
            return
        linked = {end for edge in self.draft.edges for end in edge}
        for line, name in self.lone:
            words = re.split(r"[-–>\s,;|]+", name[:200])  # noqa: RUF001
            numbers = [word for word in words if is_whole(word)]
            known = [word for word in words[:2] if word in linked]
            if name in linked or not 1 < len(words) < 4 or not known:
                continue
            if len(numbers) == len(words) or (not numbers and len(words) == 2) or len(known) == 2:
                word = next((word for word, mark in DELIMITERS.items() if mark == self.delimiter), "space")
                raise AmbiguousError(
                    f"Line {line}: {quote(name)} is not written like the other links, which use a {word}.",
                    "delimiter",
                    {word: "it is not a link"},
                )
