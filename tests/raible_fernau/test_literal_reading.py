"""What goes wrong when the paper is taken as printed."""

import networkx as nx
import pytest

from dmlst.raible_fernau import analysis
from dmlst.raible_fernau.algorithms import Algorithm
from dmlst.raible_fernau.branchings import Branching
from dmlst.raible_fernau.state import State
from dmlst.raible_fernau.weights import PAPER_WEIGHTS
from tests.raible_fernau.states import among, branched, state_of
from tests.raible_fernau.test_methods import B1_COUNTEREXAMPLE, B2_COUNTEREXAMPLE

ALGORITHM_1 = Algorithm()


class AsPrinted(State):
    def is_arc_cut(self, u):
        """Without the arcs out of u, the graph falls apart."""
        graph, outside = nx.star_graph(["T", *self.members("bn")]), among(self, "free", "fl")
        graph.add_nodes_from(outside)
        for v in among(self, "bn", "free") - {u}:
            graph.add_edges_from((v, x) for x in outside.intersection(self.out_of(v)))
        return not nx.is_connected(graph)


def searched(n, arcs, kind):
    """The most leaves found from the root 0, and the branching rules that fired."""
    start, root = state_of(n, arcs, kind=kind), Branching()
    root.at_root(start, 0)
    root.enter(start, 0)
    most, rules, pending = 0, set(), [start]
    for state in pending:
        if not ALGORITHM_1.simplify(state):
            rule, _, children = branched(ALGORITHM_1, state)
            rules.add(rule)
            pending += children
        elif state.spans():
            most = max(most, len(state.members("ln")))
    return most, rules


@pytest.mark.parametrize(
    ("n", "arcs", "ours", "printed"), [(5, B1_COUNTEREXAMPLE, 2, 0), (7, B2_COUNTEREXAMPLE, 4, 3)]
)
def test_the_printed_arc_cut_set_loses_the_optimum(n, arcs, ours, printed):
    assert searched(n, arcs, State)[0] == ours
    assert searched(n, arcs, AsPrinted)[0] == printed


def test_b2_fires_on_its_counterexample_only_as_printed():
    assert "B2" not in searched(7, B2_COUNTEREXAMPLE, State)[1]
    assert "B2" in searched(7, B2_COUNTEREXAMPLE, AsPrinted)[1]


def test_b4_3_alone_exceeds_the_bound():
    w = PAPER_WEIGHTS
    alone = (w.bn2 + (1 - w.bn1) + (1 - w.bn2), w.bn2)
    assert round(analysis.branching_number(alone), 2) == 1.96


def test_a_vertex_of_out_degree_2_can_pass_all_of_b4():
    arcs = [(u, v) for us, vs in [((0, 1), (2, 3)), ((2, 3), (4, 5))] for u in us for v in vs]
    state = state_of(6, arcs, bn=[0, 1])
    assert ALGORITHM_1.simplify(state) is None
    assert ALGORITHM_1.branch(state, Branching()) == "B6"
