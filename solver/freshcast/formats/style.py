"""Tells what stands between the names in a text: a delimiter, spaces, or dashes as in ``a-b``."""

import re
from collections import defaultdict
from collections.abc import Iterable

from freshcast.errors import quote
from freshcast.formats.cells import WIDE_GAP, split_cells
from freshcast.formats.dashes import ANY_DASH, ARROW, SHORT_NAMES, STATED_WEIGHT, WIDE_DASH, hide_quoted
from freshcast.formats.headers import MOST_TITLES, named_ends
from freshcast.formats.lines import NUMBER, Line
from freshcast.formats.options import DELIMITERS, AmbiguousError

DASH = "-"
_MARKS = "\t;,|"
_ARROW_LINK = re.compile(rf"[^\s,;|-] *+\t?(?:{ARROW})\s*+[^\s,;|]")
_NOT_A_DASH = re.compile(r"(?<=[0-9][eE])-(?=[0-9])|(?<=[\s,;|])-(?=[0-9.])")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")

Table = list[list[str]]


def crossings(table: Iterable[list[str]]) -> int:
    """How many entries stand in more than one column, as the nodes of most networks do."""
    columns: defaultdict[str, set[int]] = defaultdict(set)
    for cells in table:
        for at, cell in enumerate(cells):
            columns[cell].add(at)
    return sum(len(places) > 1 for cell, places in columns.items() if cell)


def is_weighted(lines: list[Line]) -> bool:
    """Whether every link is like ``a-b 5``."""
    linked = [line for _, line in lines if _has_dash(line)]
    pattern = re.compile(rf"[^\s-](?:[:=,;] *+| ++|\t++)\(?{NUMBER.pattern}\)?;?$")
    return all(pattern.search(line[-100:]) and len(ANY_DASH.findall(_masked(line))) == 1 for line in linked)


def _masked(line: str) -> str:
    return _NOT_A_DASH.sub("", hide_quoted(line)[0]).strip(" ;")


def _has_dash(item: str) -> bool:
    return ANY_DASH.search(item.strip()[1:-1]) is not None


def find_delimiter(lines: list[Line]) -> str:
    """One of ``DELIMITERS`` or ``WIDE_GAP``, judged by a text's opening lines."""
    texts = [line for _, line in lines]
    masked = [_masked(line) for line in texts]
    arrows = [line for line in masked if _ARROW_LINK.search(line)]
    mark = _find_mark(texts, masked)
    if (
        2 * len(arrows)
        >= sum(len(line.split()) > 1 or _has_dash(line) or bool(mark and mark in line) for line in masked)
        and arrows
    ):
        if not mark or any(_ARROW_LINK.search(line.partition(mark)[0]) or "\t-" in line for line in arrows):
            return DASH
    if mark:
        return DASH if _dashes_among(lines, masked, mark) else mark
    if not any(len(line.split()) > 1 for line in masked):
        return DASH  # links such as a-b, or lone names
    if any(map(_has_dash, masked)) and _dashes_among_words(lines, masked):
        return DASH
    by_gaps = [split_cells(line, WIDE_GAP) for line in texts]
    aligned = len({len(cells) for cells in by_gaps[-10:]}) == 1 and len(by_gaps[-1]) > 1
    wordy = any(
        re.search(r"[^\W\d] [^\W\d]", cell) for cells in by_gaps[-10:] for cell in cells[:2] if len(cells) > 1
    )
    ragged = len({len(line.split()) for line in masked[-10:]}) > 1
    return WIDE_GAP if aligned and wordy and (ragged or crossings(by_gaps)) else " "


def _find_mark(texts: list[str], masked: list[str]) -> str | None:
    """The delimiter that most lines have, from the first that has it on; those before may be titles."""
    candidates = []
    for mark in _MARKS:
        has = [mark in line.strip() for line in masked]
        if True in has[: MOST_TITLES + 1]:
            first = has.index(True)
            without = sum(
                not marked and len(line.split()) > 1
                for marked, line in zip(has[first:], masked[first:], strict=True)
            )
            if sum(has) > without:
                candidates.append((mark, sum(has)))
        elif (
            mark in ",;"
            and all(line.rstrip().endswith(mark) for line in texts[-2:])
            and any(" " in line for line in masked[-2:])
            and mark == ","
        ):
            candidates.append((mark, 1))
    most = max((count for _, count in candidates), default=0)
    marks = [mark for mark, count in candidates if 2 * count > most or (2 * count == most and mark != "|")]
    if not marks:
        return None
    tables = {mark: [split_cells(line, mark) for line in texts] for mark in marks}
    mark = next(
        (
            mark
            for mark in marks
            if len(marks) == 1 or any(named_ends(cells)[1] for cells in tables[mark][:MOST_TITLES])
        ),
        None,
    ) or next((mark for mark in marks if crossings(tables[mark])), marks[0])
    return None if _spaces_instead(mark, tables[mark], masked) else mark


def _spaces_instead(mark: str, table: Table, masked: list[str]) -> bool:
    marked = [line for line in masked if mark in line.strip()]
    if mark == ",":  # a b 0,5
        return bool(marked) and all(
            len(line.split()) > 2 and "," not in _DECIMAL_COMMA.sub("", line) for line in marked
        )
    if mark != "\t":
        return False
    # Tabs and spaces mixed, where no name needs the spaces.
    words = [word for line in marked for word in line.split()]
    if all(map(NUMBER.fullmatch, words)) and any(" " in cell for cells in table for cell in cells):
        return True
    tabbed = [cells for cells in table if len(cells) > 1]
    if not all(cell and " " not in cell for cells in tabbed for cell in cells):
        return False
    widths, known = {len(cells) for cells in tabbed}, set(words)
    others = [line.split() for line in masked if mark not in line.strip()]
    return any(len(cells) in widths and not known.isdisjoint(cells) for cells in others)


def _ask(line: Line, mark: str) -> AmbiguousError:
    word = next(word for word, known in DELIMITERS.items() if known == mark)
    return AmbiguousError(
        f"Line {line[0]}: in {quote(line[1].strip())}, a hyphen may join two nodes or be part of a name.",
        "delimiter",
        {"dash": "a hyphen is a link", word: f"a {word} separates two nodes"},
    )


def _dashes_among(lines: list[Line], masked: list[str], mark: str) -> bool:
    """``a-b,b-c`` is two links, but ``sw-1,sw-2`` in a table is one."""
    table = [[item.strip() for item in line.split(mark) if item.strip()] for line in masked]
    several = [at for at, items in enumerate(table) if len(items) > 1]
    if not several:
        return any(map(_has_dash, masked))
    items = [item for at in several for item in table[at]]
    if all(map(_has_dash, items)):
        return _links_not_names(
            lines[several[0]], [split_cells(line, mark) for _, line in lines], table, mark
        )
    body = table[several[0] :]
    if not all(_has_dash(cells[0]) for cells in body if len(cells) > 1):
        return False
    others = [item for item in items if not _has_dash(item)]
    if all(map(NUMBER.fullmatch, others)):
        heads = [cells[0] for cells in body if cells]
        if all(len(cells) == 2 for cells in body) and len(set(heads)) == len(heads) and is_weighted(lines):
            raise _ask(lines[several[0]], mark)
        return False
    # Typed links with a lone node among them.
    ragged = len(body) == 1 or len({len(cells) for cells in body}) > 1
    return ragged and len(items) > 2 * len(others) and len(set(items)) == len(items)


def _links_not_names(line: Line, written: Table, table: Table, mark: str) -> bool:
    """Every entry has a dash. Names come up again and again, but a typed link comes up once."""
    entries = [cell for cells in written for cell in cells]
    repeats = len(entries) - len(set(entries))
    widths = {len(cells) for cells in table if any(map(_has_dash, cells))}
    items = [item for cells in table if len(cells) > 1 for item in cells]
    if any(map(WIDE_DASH.search, items)) and not repeats:
        return True
    if any(
        len(ANY_DASH.findall(item)) > 1 and not SHORT_NAMES.fullmatch(item) and "\ud800" not in item
        for item in items
    ):
        return False
    if not repeats:
        if widths == {2} and all(re.fullmatch(r"[^\W\d]{2,}-[0-9]+", item) for item in items):
            raise _ask(line, mark)
        return True
    if widths != {2} and 4 * repeats < len(entries):
        return True
    if len(table) > 1 and 2 * repeats >= len(table) - 1:
        return False
    raise _ask(line, mark)


def _dashes_among_words(lines: list[Line], masked: list[str]) -> bool:
    """``New York-Boston`` is one link, and so is ``Winston-Salem Boston``."""
    first = next(at for at, line in enumerate(masked) if _has_dash(line))
    table = [line.split() for line in masked[first:]]
    linked = [line for line in masked if _has_dash(line)]
    plain = sum(
        len(words) > 1 and not _has_dash(line) for words, line in zip(table, masked[first:], strict=True)
    )
    if crossings(line.split() for line in masked[:first]):
        plain += first  # links, and not titles
    if all(STATED_WEIGHT.search(line[-100:]) for line in linked):
        return True
    tight = sum(len(line.split()) == 1 or bool(WIDE_DASH.search(line)) for line in linked)
    if 2 * tight >= len(linked) > plain - 1 and first <= MOST_TITLES:
        return True
    widths = {len(line.split()) for line in linked}
    if plain or (first and len(widths) == 1 and len(masked[first - 1].split()) in widths):
        return False
    if all(_has_dash(word) for line in linked for word in line.split()):
        return _links_not_names(lines[first], [line.split() for _, line in lines[first:]], table, " ")
    if any(len(ANY_DASH.findall(line)) > 1 for line in linked):
        return bool(tight)
    if len(widths) > 1:
        return True
    if not is_weighted(lines):
        by_dash = crossings([piece.strip() for piece in ANY_DASH.split(line)] for line in linked)
        if bool(by_dash) != bool(crossings(table)):
            return bool(by_dash)
    raise _ask(lines[first], " ")
