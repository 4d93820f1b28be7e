"""The steps that state a linear inequality about every relaying set I, its root r and its tree.

Each variable is 0 or 1, and has a number:

    v          root(v):   v is r
    n + v      relay(v):  v is in I, and is not r
    2 n + a    arc(u, v): v is in I, and its parent in the tree is u, for the arc a from u to v
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from itertools import chain

from certify.case import Case
from certify.graph import Graph
from certify.tree import require

WORDS_PER_ROW, WORDS_PER_COEFFICIENT, WORDS_PER_WITNESS = 80, 40, 2
LARGEST_NUMBER = 1 << 64


class Row:
    """The sum of its terms is at least its demand. A term is a coefficient times some variables.

    That holds if the *provisos* do, each an arc whose tail is outside I or whose head is in I, and
    if the *witnesses* are reached. Targets always are, so only optional witnesses are kept.
    `words` measures the row's memory, and the work to use it.
    """

    __slots__ = ("demand", "provisos", "terms", "witnesses", "words")

    def __init__(
        self,
        terms: dict[int, list[int]],
        demand: int,
        provisos: Iterable[int] = (),
        witnesses: Iterable[int] = (),
    ) -> None:
        self.terms = [(factor, array("I", variables)) for factor, variables in terms.items()]
        self.demand, self.provisos, self.witnesses = demand, array("I", provisos), tuple(witnesses)
        overhead = WORDS_PER_ROW + WORDS_PER_COEFFICIENT * len(terms)
        conditions = len(self.provisos) + WORDS_PER_WITNESS * len(self.witnesses)
        self.words = overhead + sum(map(len, terms.values())) + conditions


def vertex_row(case: Case, witness: int, others: Sequence[int]) -> Row:
    """The path to the witness starts among the members, or enters them from a vertex of I."""
    graph, members = case.graph, {witness, *others}
    case.spend_on_arcs_into(members)
    border = set().union(*[graph.into[v] for v in members]) - members
    variables = [*members, *border, *[graph.n + v for v in border]]
    return Row({1: variables}, 1, witnesses=graph.optional & {witness})


def arc_row(case: Case, witness: int, others: Sequence[int]) -> Row:
    """If I holds a member, its topmost member is the root or has its parent outside the members.

    I holds the witness or its parent. By the provisos, it holds the witness if that parent is no
    member.
    """
    graph, members = case.graph, {witness, *others}
    case.spend_on_arcs_into(members)
    tails = enumerate(graph.into[witness], graph.first_arc_into[witness])
    provisos = [arc for arc, u in tails if u not in members]
    variables = [*members, *_arcs_into(graph, members, unless_from=members)]
    return Row({1: variables}, 1, provisos, graph.optional & {witness})


def parent_row(case: Case, v: int, u: int) -> Row:
    """If u is the parent of v, then u is the root, or its parent is not v and has no arc to v.

    Otherwise v would be no deeper than u in the breadth-first tree.
    """
    graph = case.graph
    case.spend_on_arcs_into([v, u])
    tails = set(graph.into[v])
    above = _arcs_into(graph, [u], unless_from=tails | {v})
    from_u_to_v = _arcs_into(graph, [v], unless_from=tails - {u})
    return Row({1: [u, *above], -1: from_u_to_v}, 0)


def once_row(case: Case, v: int) -> Row:
    """v has one parent at most, and none if it is the root."""
    case.spend_on_arcs_into([v])
    return Row({-1: [v, *_arcs_into(case.graph, [v], unless_from=())]}, -1)


def rounded_row(case: Case, divisor: int, sources: list[tuple[Row, int]]) -> Row:
    """A weighted sum of rows holds, also when it is divided and all its numbers are rounded up.

    No variable is negative, so larger coefficients keep it true. Its left side is then a whole
    number, so the demand may be rounded up too.
    """
    require(divisor > 0, "the divisor is 0")
    case.budget.spend(sum([row.words for row, _ in sources]))
    demand = -(-sum([weight * row.demand for row, weight in sources]) // divisor)
    terms = defaultdict(list)
    for variable, coefficient in _summed(sources).items():
        if rounded_up := -(-coefficient // divisor):
            terms[rounded_up].append(variable)
    require(max(map(abs, [demand, *terms])) < LARGEST_NUMBER, "a number of the row is too large")
    provisos = set().union(*[row.provisos for row, _ in sources])
    return Row(terms, demand, provisos, set().union(*[row.witnesses for row, _ in sources]))


def _summed(sources: list[tuple[Row, int]]) -> dict[int, int]:
    """Each variable's coefficient in the weighted sum. `Counter` is far faster than a loop."""
    with_factor = defaultdict(list)
    for row, weight in sources:
        for coefficient, variables in row.terms:
            with_factor[weight * coefficient].append(variables)
    total = dict(Counter(chain.from_iterable(with_factor.pop(1, []))))
    for factor, lists in with_factor.items():
        for variable in chain.from_iterable(lists):
            total[variable] = total.get(variable, 0) + factor
    return total


def _arcs_into(graph: Graph, heads: Iterable[int], unless_from: Container[int]) -> list[int]:
    """The variables of the arcs into some vertices."""
    into, first_arc, offset = graph.into, graph.first_arc_into, 2 * graph.n
    return [
        variable
        for v in heads
        for variable, u in enumerate(into[v], offset + first_arc[v])
        if u not in unless_from
    ]
