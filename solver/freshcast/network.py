"""A rooted, undirected network: who can phone whom, where news starts, and who must hear."""

import warnings
from array import array
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from freshcast.errors import InputError, UnreachableError, quote, quote_all, suggestion
from freshcast.numbered import Numbered, pair_keys
from freshcast.schedule import Pair

if TYPE_CHECKING:
    import networkx as nx

Position = tuple[float, float]


class Network:
    """A network that does not change once it is made.

    Parameters
    ----------
    edges
        Pairs of nodes; a node is any hashable label. Self-loops and repeats are dropped.
    root
        Where news starts. By default, the first node.
    nodes
        Fixes the order of the nodes, and adds those that have no edge.
    terminals
        The nodes that must hear, with the rest free to relay. By default, everyone.
    positions
        Where to draw nodes, with y pointing up. The solver ignores them.

    A network may be disconnected; solving one names the nodes that the root cannot reach.
    """

    def __init__(
        self,
        edges: Iterable[Pair],
        root: Hashable | None = None,
        *,
        nodes: Iterable[Hashable] = (),
        terminals: Iterable[Hashable] | None = None,
        positions: Mapping[Any, Position] | None = None,
    ) -> None:
        index, self._ends = _number(nodes, edges)
        if not index:
            raise InputError("The network has no nodes.")
        self.nodes: tuple[Hashable, ...] = tuple(index)
        root_number = 0 if root is None else _find("root", root, index)
        self.root: Hashable = self.nodes[root_number]
        self.terminals: tuple[Hashable, ...] | None = None
        counted = [terminals is None] * len(index)
        if terminals is not None:
            if isinstance(terminals, str) or not isinstance(terminals, Iterable):
                raise InputError(f"Give the terminals as a list of nodes, not as {quote(terminals)}.")
            for terminal in terminals:
                counted[_find("terminal", terminal, index)] = True
            self.terminals = tuple(node for node, marked in zip(self.nodes, counted, strict=True) if marked)
        counted[root_number] = True
        self.positions: dict[Hashable, Position] = {
            node: (float(x), float(y)) for node, (x, y) in (positions or {}).items() if node in index
        }
        pairs = list(zip(*np.sort(self._ends).T.tolist(), strict=True))
        self.numbered = Numbered(self.nodes, pairs, root_number, counted)

    @cached_property
    def edges(self) -> tuple[Pair, ...]:
        nodes = self.nodes
        return tuple([(nodes[u], nodes[v]) for u, v in zip(*self._ends.T.tolist(), strict=True)])

    @classmethod
    def of(
        cls,
        graph: "nx.Graph | Network | Iterable[Pair]",
        root: Hashable | None = None,
        terminals: Iterable[Hashable] | None = None,
    ) -> "Network":
        """From a networkx graph, a list of pairs, or another network with a new root or terminals."""
        if isinstance(graph, Network):
            if root is None and terminals is None:
                return graph
            return cls(
                graph.edges,
                graph.root if root is None else root,
                nodes=graph.nodes,
                terminals=graph.terminals if terminals is None else terminals,
                positions=graph.positions,
            )
        # Known by its methods, because importing networkx would slow the page's start.
        if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
            if graph.is_directed():
                warnings.warn("Directions are ignored: a call carries news both ways.", stacklevel=4)
            return cls(graph.edges(), root, nodes=graph, terminals=terminals)
        if isinstance(graph, str | bytes | Mapping) or not isinstance(graph, Iterable):
            raise InputError(
                f"Expected a networkx graph, a Network or a list of pairs, not a {type(graph).__name__}. "
                "To load a file, use freshcast.read(path).network."
            )
        return cls(graph, root, terminals=terminals)

    def to_networkx(self) -> "nx.Graph":
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(self.edges)
        return graph

    def unreachable(self) -> list[Hashable]:
        """The nodes that must hear, but have no path from the root."""
        graph = self.numbered
        depth = graph.bfs.depth
        return [node for v, node in enumerate(self.nodes) if graph.counted[v] and depth[v] < 0]

    def root_part(self) -> "Network":
        """The network without the nodes that have no path from the root."""
        reached = self.numbered.bfs.order
        if len(reached) == len(self.nodes):
            return self
        kept = {self.nodes[v] for v in reached}
        return Network(
            [edge for edge in self.edges if edge[0] in kept],
            self.root,
            nodes=[node for node in self.nodes if node in kept],
            terminals=None if self.terminals is None else [t for t in self.terminals if t in kept],
            positions=self.positions,
        )

    def solvable(self) -> "Network":
        """The connected network that methods work on; an error if it leaves out someone who must hear."""
        if lost := self.unreachable():
            raise UnreachableError(f"The root {quote(self.root)} cannot reach {quote_all(lost)}.", lost)
        return self.root_part()

    @cached_property
    def names(self) -> dict[Hashable, str]:
        """Each node's name in files and links, where names are text."""
        owner: dict[str, Hashable] = {}
        for node in self.nodes:
            if (other := owner.setdefault(str(node), node)) is not node:
                raise InputError(f"The nodes {other!r} and {node!r} have the same name as text. Rename one.")
        return {node: name for name, node in owner.items()}

    def _identity(self) -> tuple[object, ...]:
        return self.nodes, self.numbered.edge_set, self.root, self.terminals

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"<Network of {len(self.nodes)} nodes and {len(self._ends)} edges, root {self.root!r}>"


def _number(nodes: Iterable[Hashable], edges: Iterable[Pair]) -> tuple[dict[Hashable, int], NDArray[np.intp]]:
    """Number the nodes, and give each distinct edge a row with its ends as they first came."""
    index: dict[Hashable, int] = {}
    for node in nodes:
        index.setdefault(node, len(index))
    numbers = array("q")
    for edge in edges:
        try:
            a, b = () if isinstance(edge, str) else edge  # "10" is no edge between "1" and "0"
            numbers.append(index.setdefault(a, len(index)))
            numbers.append(index.setdefault(b, len(index)))
        except (TypeError, ValueError):
            raise InputError(f"An edge must be a pair of hashable nodes, not {quote(edge)}.") from None
    ends = np.array(numbers, dtype=np.intp).reshape(-1, 2)
    ends = ends[ends[:, 0] != ends[:, 1]]
    return index, ends[np.sort(np.unique(pair_keys(*ends.T), return_index=True)[1])]


def _find(role: str, node: Hashable, index: dict[Hashable, int]) -> int:
    try:
        return index[node]
    except (KeyError, TypeError):
        message = f"The {role} {quote(node)} is not a node of the network.{suggestion(node, index)}"
        raise InputError(message) from None
