"""Graphs whose optima are proved; see data/README.md."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from freshcast import Network

DATA = Path(__file__).parent / "data"
KEYS = {"mbt": "mbt", "abt": "abt_total", "maxrvc": "maxrvc", "avgrvc": "avgrvc_total"}


class Case(NamedTuple):
    name: str
    network: Network
    optimum: dict  # problem -> the optimal `Result.total`


@cache
def _load(file):
    cases = []
    for number, line in enumerate((DATA / file).read_text().splitlines(), 1):
        row = json.loads(line)
        network = Network(row["edges"], 0, nodes=range(row["n"]))
        optimum = {problem: row[key] for problem, key in KEYS.items() if key in row}
        cases.append(Case(row.get("name", f"line {number}"), network, optimum))
    return cases


def small_cases():
    """643 rooted graphs of up to 8 nodes, with all four optima."""
    return _load("optima.jsonl")


def tree_cases():
    return [case for case in small_cases() if case.network.numbered.is_tree]


def broadcast_cases():
    """Six graphs of 10 to 37 nodes, with MBT and ABT."""
    return _load("broadcast-optima.jsonl")
