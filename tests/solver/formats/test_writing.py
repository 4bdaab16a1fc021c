import csv
import io
import json
import os
import re
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freshcast
from freshcast import InputError, Network, Schedule
from freshcast.formats import (
    OUTPUT_FORMATS,
    Workspace,
    edge_text,
    parse,
    read,
    render,
    write,
    write_atomically,
)
from tests.solver.formats.helpers import ODD_NAMES

WITH_SCHEDULE = ["json", "graphml", "dot", "csv"]


@pytest.fixture(scope="module")
def odd():
    network = Network(
        nx.cycle_graph(ODD_NAMES).edges,
        "=1+1",
        terminals=ODD_NAMES[2:9],
        positions={name: (at / 7, -at * 1e-7) for at, name in enumerate(ODD_NAMES)},
    )
    return freshcast.solve(network, problem="maxrvc", method="greedy", steps=0)


@pytest.mark.parametrize("format", WITH_SCHEDULE)
def test_a_result_comes_back(odd, format):
    back = parse(render(odd, format).encode()).workspace
    assert (back.network, back.schedule, back.problem) == (odd.network, odd.schedule, odd.problem)
    assert back.network.positions == odd.network.positions
    assert freshcast.check(back.network, back.schedule, problem=back.problem).value == odd.value


@pytest.mark.parametrize("format", WITH_SCHEDULE)
@pytest.mark.parametrize("problem", ["mbt", "avgrvc"])
@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.empty_graph(1)], ids=["Petersen", "lone root"])
def test_plain_results_come_back(format, problem, graph):
    result = freshcast.solve(nx.relabel_nodes(graph, str), problem=problem, method="random", steps=0)
    reading = parse(render(result, format))
    assert (reading.network, reading.workspace.schedule) == (result.network, result.schedule)
    assert not reading.has_notices


names = (
    st.sampled_from(ODD_NAMES)
    | st.text("ab1 -,;:\"'\\#%/=>u0\t\n“”()[]{}|&", max_size=5)
    | st.text(max_size=3)
)


@st.composite
def networks(draw):
    nodes = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    node = st.sampled_from(nodes)
    edges = draw(st.lists(st.tuples(node, node), max_size=6))
    return Network(edges, draw(node), nodes=nodes, terminals=draw(st.none() | st.lists(node)))


@settings(max_examples=300)
@given(networks())
def test_any_network_comes_back(network):
    for format in ["edges", *WITH_SCHEDULE]:
        assert parse(render(network, format).encode()).network == network, format
    typed = parse(edge_text(network)).network
    assert (typed.nodes, typed.edges) == (network.nodes, network.edges)


def test_edge_text_is_plain_where_it_can_be():
    assert edge_text(Network([(1, 2), (2, "New York")])) == '1-2\n2-"New York"\n'


@pytest.mark.parametrize("format", OUTPUT_FORMATS)
def test_no_name_can_drive_a_terminal(odd, format):
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]", render(odd, format))


def test_no_name_is_a_formula(odd):
    text = render(odd, "csv")
    rows = list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))
    assert "'=1+1" in {row["source"] for row in rows}
    assert not any(row[end].startswith(("=", "+", "-", "@")) for row in rows for end in ("source", "target"))
    assert ";=" not in text


def test_networkx_reads_our_graphml(odd):
    graph = nx.parse_graphml(render(odd, "graphml"))
    assert (len(graph), graph.number_of_edges()) == (len(ODD_NAMES), len(ODD_NAMES))
    assert {"<img src=x onerror=alert(1)>", 'a"];', "&amp;"} <= set(graph)
    calls = ", ".join(nx.get_edge_attributes(graph, "freshcast_calls").values())
    assert calls.count("every") == len(odd.schedule.calls)


def test_no_name_leaves_its_quotes_in_dot(odd):
    outside = re.sub(r'"(?:[^"\\]|\\.)*"', "", render(odd, "dot"))
    assert re.fullmatch(r"graph \{\n(?:[\w =,\[\]-]*;\n)*\}\n", outside)


def test_no_name_is_a_command_in_tikz(odd):
    labels = re.findall(r"\\node\[member.*?\) \{(.*)\};", render(odd, "tikz"))
    assert len(labels) == len(ODD_NAMES)
    assert r"\$\$x\$\$" in labels
    for label in labels:
        rest = re.sub(r"\\text[a-z]+\{(?:\\char34)?\}|\\[#$%&_{}]|\{[^{}\\]\}", "", label)
        assert not set(rest) & set("\\{}$#%&_^~"), label


def test_tikz_lays_out_a_network_and_shows_its_rounds():
    schedule = Schedule.repeating([[(0, 1)], [(1, 2)], [(0, 1)]])
    text = render(Workspace(Network(nx.cycle_graph(3).edges), schedule=schedule), "tikz")
    assert len(set(re.findall(r"at \([\d.]+, [\d.]+\)", text))) == 3
    assert "(n0) -- node[rounds] {1, 3} (n1)" in text
    assert r"\draw[idle] (n0) -- (n2)" in text
    assert "Repeats every 3 rounds" in text


def test_a_workspace_comes_back_from_json(odd):
    workspace = replace(
        Workspace.of(odd), time_limit=2.5, seed=3, round=4, mode="m", lesson="l", extra={"a": [1]}
    )
    assert parse(render(workspace, "json")).workspace == workspace
    assert parse(render(Workspace(), "json")).workspace == Workspace()
    assert json.loads(render(odd, "json")) == odd.to_dict()


def test_the_name_gives_the_format(odd, tmp_path):
    write(odd, tmp_path / "out.GraphML")
    assert read(tmp_path / "out.GraphML").format == "graphml"
    with pytest.raises(InputError, match="Cannot tell the format"):
        write(odd, tmp_path / "out.doc")
    with pytest.raises(InputError, match="Cannot write"):
        write(odd, tmp_path / "missing" / "out.csv")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "out.txt"
    path.write_text("old")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_write_keeps_permissions_and_symbolic_links(tmp_path):
    path, link = tmp_path / "private", tmp_path / "link"
    path.touch(0o600)
    link.symlink_to(path)
    write_atomically(link, "é")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, "é".encode(), 0o600)


def test_an_edited_call_table_loses_no_role_or_position_in_silence():
    table = "round,every,source,target,role,x,y\n1,,a,b,,,\n,,a,,root,\u22121,2\n,,b,,{},(3),4\n"
    reading = parse(table.format("Terminal"))
    assert (reading.network.terminals, reading.network.positions) == (("b",), {"a": (-1, 2)})
    assert "positions that are not numbers" in reading.summary
    with pytest.raises(InputError, match="'b' has the role 'terminl'"):
        parse(table.format("terminl"))
