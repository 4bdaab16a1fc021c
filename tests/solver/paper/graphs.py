"""Seeded random networks, and optima by brute force."""

from functools import cache
from itertools import product
from random import Random

import networkx as nx

from freshcast import Network


def _with_terminals(edges, n, random):
    """Every other network has terminals."""
    terminals = random.sample(range(1, n), random.randint(1, n - 1)) if random.random() < 0.5 else None
    return Network(edges, 0, nodes=range(n), terminals=terminals)


def _tree_edges(n, random):
    hubs = random.choice([0, 0.5, 0.9])
    return [(random.randrange(min(v, 3) if random.random() < hubs else v), v) for v in range(1, n)]


def random_tree(seed, most=60):
    random = Random(seed)
    n = random.randint(2, most)
    return _with_terminals(_tree_edges(n, random), n, random)


def random_graph(seed, most=16):
    random = Random(seed)
    n = random.randint(4, most)
    extra = [random.sample(range(n), 2) for _ in range(random.randint(2, 2 * n))]
    return _with_terminals([*_tree_edges(n, random), *extra], n, random)


def counted(network):
    return [
        v for v in network.nodes if network.terminals is None or v in network.terminals or v == network.root
    ]


def best_broadcast(network, average):
    """The optimal sum or maximum of delays, by search over the sets of informed nodes."""
    graph, wanted = network.to_networkx(), frozenset(counted(network))

    @cache
    def rest(informed):
        if wanted <= informed:
            return 0
        choices = [[u, *(v for v in graph[u] if v not in informed)] for u in informed]
        grown = {informed | frozenset(calls) for calls in product(*choices)} - {informed}
        return (len(wanted - informed) if average else 1) + min(map(rest, grown))

    return rest(frozenset([network.root]))


def as_graph(parent, root):
    graph = nx.Graph(list(parent.items()))
    graph.add_node(root)
    return graph
