"""ABTLP written out in full, flow by flow, with nothing pruned. It shares no code with the solver."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array, eye_array, hstack, kron, vstack


def full_abtlp(network, *, repaired=True):
    """The arguments for ``linprog``.

    As printed, flow is not conserved at time 0, and the root's unit can leave at once by the root's own
    sink. So no row for time 0 binds.
    """
    graph = network.numbered
    n, commodities = graph.n, [v for v in range(graph.n) if graph.counted[v]]
    moves = [*graph.edges, *((v, u) for u, v in graph.edges), *((v, v) for v in range(n))]
    time, move = np.divmod(np.arange(n * len(moves)), len(moves))
    tail, head = np.array(moves)[move].T
    arcs, copies, arc = len(time), n * (n + 1), np.arange(len(time))

    def matrix(rows, columns, shape):
        return coo_array((np.ones(len(rows)), (rows, columns)), shape=shape).tocsr()

    leaving = matrix(time * n + tail, arc, (copies, arcs)) - matrix(
        (time + 1) * n + head, arc, (copies, arcs)
    )
    call = arc[tail != head]
    one_call = sum(matrix((time * n + end)[call], call, (n * n, arcs)) for end in (tail, head))
    # The root's own row follows from the others. With it, HiGHS stalls on the karate club for many minutes.
    rows = np.setdiff1d(np.arange(0 if repaired else n, copies), graph.root)
    blocks, times = [], np.arange(n + 1)
    for v in commodities:
        balance = hstack([leaving, matrix(times * n + v, times, (copies, n + 1))]).tocsr()[rows]
        blocks.append(vstack([balance, matrix(0 * times, arcs + times, (1, arcs + n + 1))]))

    k, width = len(commodities), arcs + n + 1
    picks = eye_array(k, format="csr")
    flows = sum(kron(picks[:, [i]] @ picks[[i]], block, format="csr") for i, block in enumerate(blocks))
    capacity = hstack([-vstack([eye_array(arcs)] * k), kron(picks, eye_array(arcs, width))])
    return {
        "c": np.r_[np.zeros(arcs), np.tile(np.r_[np.zeros(arcs), times], k)],
        "A_ub": vstack([hstack([one_call, coo_array((n * n, k * width))]), capacity]).tocsr(),
        "b_ub": np.r_[np.ones(n * n), np.zeros(k * arcs)],
        "A_eq": hstack([coo_array((flows.shape[0], arcs)), flows]).tocsr(),
        "b_eq": np.tile(np.r_[0 * rows, 1], k),
    }


def optimum(program):
    result = linprog(**program)
    assert result.status == 0, result.message
    return result.fun
