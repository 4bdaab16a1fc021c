import io
import random
import zipfile

import networkx as nx
import openpyxl

from freshcast import Network, Problem, Schedule
from freshcast.formats import Claims, Workspace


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


def zipped(**files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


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

CITIES = (
    "Amsterdam,Athens,Barcelona,Belgrade,Berlin,Bratislava,Brussels,Bucharest,Budapest,Copenhagen,Dublin,"
    "Frankfurt,Geneva,Hamburg,Helsinki,Lisbon,Ljubljana,London,Luxembourg,Madrid,Marseille,Milan,Oslo,Paris,"
    "Prague,Riga,Stockholm,Vienna,Warsaw,Zürich"
)


def classroom(period):
    """30 named and placed nodes, 60 edges, and a schedule in which every round is a maximal matching."""
    generator, names = random.Random(period), CITIES.split(",")
    edges = [(names[u], names[v]) for u, v in nx.connected_watts_strogatz_graph(30, 4, 0.5, seed=1).edges]
    rounds = []
    for _ in range(period):
        busy = set()
        rounds.append([])
        for edge in generator.sample(edges, len(edges)):
            if busy.isdisjoint(edge):
                busy.update(edge)
                rounds[-1].append(edge)
    places = {name: (generator.uniform(0, 9), generator.uniform(0, 9)) for name in names}
    network = Network(edges, "Paris", nodes=names, positions=places)
    claims = Claims(151 / 30, 122 / 30)
    schedule = Schedule.repeating(rounds)
    return Workspace(
        network, Problem.AVGRVC, "auto", 5, schedule=schedule, claims=claims, round=3, mode="watch"
    )
