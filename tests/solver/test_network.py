import networkx as nx
import pytest

from freshcast import Call, InputError, Network, Schedule


def test_keeps_the_order_of_nodes_and_drops_loops_and_repeats():
    network = Network([("b", "a"), ("a", "b"), ("c", "c"), ("a", "c")], nodes=["z"])
    assert (network.nodes, network.root) == (("z", "b", "a", "c"), "z")
    assert network.edges == (("b", "a"), ("a", "c"))


def test_takes_any_networkx_graph():
    assert Network.of(nx.MultiGraph([(0, 1), (0, 1), (1, 2)])) == Network([(0, 1), (1, 2)])
    with pytest.warns(UserWarning, match="Directions are ignored"):
        assert Network.of(nx.DiGraph([(1, 0)]), 0).edges == ((1, 0),)
    assert nx.utils.graphs_equal(Network.of(nx.Graph([(0, 1)])).to_networkx(), nx.Graph([(0, 1)]))


def test_a_new_root_keeps_terminals_and_positions():
    network = Network([("a", "b"), ("b", "c")], terminals=["c"], positions={"a": (0, 1)})
    moved = Network.of(network, "b")
    assert (moved.root, moved.terminals, moved.positions) == ("b", ("c",), {"a": (0.0, 1.0)})


def test_the_roots_part():
    network = Network([("a", "b"), ("c", "d")], terminals=["b", "d"])
    assert network.unreachable() == ["d"]
    assert network.root_part() == Network([("a", "b")], terminals=["b"])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Network([]), "no nodes"),
        (lambda: Network([("Oslo", "Bergen")], "oslo"), "root 'oslo' is not a node.* Did you mean 'Oslo'"),
        (lambda: Network([("0", "1")], 0), "Did you mean the str '0'"),
        (lambda: Network([("a", "b")], terminals=["x"]), "terminal 'x'"),
        (lambda: Network([("a", "b")], terminals="ab"), "as a list"),
        (lambda: Network([("a", "b", 3)]), "must be a pair"),
        (lambda: Network([("a", "b")], "\x1b[2J"), r"'\\x1b\[2J'"),
        (lambda: Network.of("edges.txt"), "freshcast.read"),
        (lambda: Network([(1, "1")]).names, "same name"),
    ],
    ids=range(9),
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_schedule_unrolls_into_rounds():
    schedule = Schedule([Call("a", "b", 1, 2), Call("b", "c", 2, 4), Call("a", "d", 4)])
    assert (schedule.period, schedule.length) == (4, 4)
    assert schedule.rounds() == [[("a", "b")], [("b", "c")], [("a", "b")], [("a", "d")]]
    assert schedule.rounds(8)[4:] == [[("a", "b")], [("b", "c")], [("a", "b")], []]
    assert Schedule.once([[("a", "b")], [], [("b", "c")]]).calls == (Call("a", "b", 1), Call("b", "c", 3))
    assert (Schedule().period, Schedule().rounds()) == (None, [])


def test_two_letters_are_not_taken_for_an_edge():
    with pytest.raises(InputError, match="must be a pair of hashable nodes, not '10'"):
        Network(["10", "12"])
