import io

import openpyxl


def links(network):
    return {frozenset(edge) for edge in network.edges}


def pairs(text):
    """``"a|b; b|c"`` as a set of links."""
    return {frozenset(link.split("|")) for link in text.split("; ") if link}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


ODD_NAMES = [
    *("<img src=x onerror=alert(1)>", "=1+1", "$$x$$", "@{x}", 'a"];', "+1", "-1", "007", "NA", "São Paulo"),
    *(
        "",
        " a ",
        "a-b",
        "a -- b",
        "x, y",
        "x;=1",
        "#tag",
        "% 5",
        "'s",
        "'q'",
        '"',
        "\\",
        "a\\",
        "\\N",
        "\\u001b",
    ),
    *(
        "&amp;",
        "a\nb",
        "a\tb",
        "\x1b[2J",
        "\u202eabc",
        "\x00",
        "source",
        "target",
        "node",
        "東京",
        "🙂",
        "a # b",
    ),
]
