"""The questions that a cross-check asks."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from random import Random
from typing import Any, NamedTuple

from certify.agreement import Claim
from dmlst.bench.rewriting import numbered
from dmlst.errors import InputError
from dmlst.generators import FAMILIES, draw
from dmlst.graphs import reachability
from dmlst.graphs.digraph import Digraph
from dmlst.question import Question, narrow, pose
from dmlst.units import Amount

INFEASIBLE_SHARE, SYMMETRIC_SHARE, ROOTED_SHARE, AT_LEAST_SHARE = 0.04, 0.12, 0.35, 0.15
COSTS_SHARE, REQUIRED_SHARE, FORBIDDEN_SHARE = 0.4, 0.3, 0.3
SYMMETRIC_PLAN_SHARE, REACHABLE_SHARE = 0.5, 0.1
COST_PALETTES: list[Sequence[Amount]] = [
    (0, 1, 2),
    range(1, 101),
    (1, 2, 10**6, 10**6 + 1),
    (0.1, 0.2, 0.3, 1.25),
]
GENERATOR = "the generator"
# Where the message starts, and whether there are optional vertices, a hop limit and `survive`.
PLAN_KINDS = [
    (start, optional, hops, survive)
    for optional, hops, survive in product([True, False], repeat=3)
    for start in ("gateways", "root", "senders", "free root", "any to any")
    if not (start == "free root" and survive)
    and (optional or hops or survive or "root" not in start)
]


class Trial(NamedTuple):
    """A question on the vertices 1 to n. `known` holds what is true of it by construction."""

    name: str
    question: Question
    at_least: int | None = None
    known: tuple[Claim, ...] = ()
    undirected: bool = False  # a command is then given each edge once

    @property
    def subject(self) -> str:
        question = self.question
        return "plans" if question.has_plan_parts else "costs" if question.needs_costs else "leaves"


def generated(
    count: int, seed: int, max_vertices: int, undirected: bool = False, is_plain: bool = False
) -> Iterator[list[Trial]]:
    """The trials on each graph, from the families in turn. A larger count gives the same first.

    With `is_plain`, nothing but the most leaves is asked.
    """
    families = list(FAMILIES)
    for index in range(count):
        random = Random(f"{seed} {index}")
        family = families[index % len(families)]
        n = random.randint(min(4, max_vertices), max_vertices)
        first = _of_leaves(
            f"graph {index + 1} ({family}, {n} vertices)", family, n, random, undirected
        )
        if is_plain:
            yield [first._replace(question=Question(first.question.graph), at_least=None)]
            continue
        trials = [first]
        if random.random() < COSTS_SHARE:
            trials.append(_of_costs(first, random))
        if index % 2:
            trials.append(_of_a_plan(first, PLAN_KINDS[index // 2 % len(PLAN_KINDS)], random))
        yield trials


def _of_leaves(name: str, family: str, n: int, random: Random, undirected: bool) -> Trial:
    feasible = random.random() >= INFEASIBLE_SHARE or undirected
    options = _options(family, n, random)
    drawn = draw(family, n, random.getrandbits(32), feasible=feasible, **options)
    graph, optimum = Digraph.from_arcs(n, drawn.arcs), drawn.optimum
    if not feasible:
        return Trial(name, Question(numbered(graph)), known=(Claim(GENERATOR, None, None),))
    if random.random() < SYMMETRIC_SHARE or undirected:
        graph, optimum = _symmetric(graph), None
    root = _root(graph, random) if random.random() < ROOTED_SHARE else None
    at_least = random.randint(n // 2, n - 1) if random.random() < AT_LEAST_SHARE else None
    known = () if optimum is None or root is not None else (Claim(GENERATOR, optimum, optimum),)
    return Trial(name, Question(numbered(graph), root), at_least, known, undirected)


def _of_costs(first: Trial, random: Random) -> Trial:
    question = pose(first.question, cost=_costs(first.question, random))
    question = _with_roles(question, random)
    return Trial(f"{first.name} with costs", question, undirected=first.undirected)


def _of_a_plan(first: Trial, kind: tuple[str, bool, bool, bool], random: Random) -> Trial:
    """Mostly one that has a plan, under a hop limit that binds."""
    start, has_optional, has_hops, survive = kind
    graph = first.question.graph.digraph
    graph = _symmetric(graph) if random.random() < SYMMETRIC_PLAN_SHARE else graph
    vertices, n = graph.vertices, graph.vertex_count
    origins = {_root(graph, random), *random.sample(vertices, random.randint(0, 2))}
    question = Question(numbered(graph), _root(graph, random) if start == "root" else None)
    question = _with_roles(question, random)
    if random.random() < 2 * COSTS_SHARE:
        question = pose(question, cost=_costs(question, random))
    others = [v for v in vertices if v not in question.required]
    optional = random.sample(others, random.randint(1, n * 2 // 3)) if has_optional else []
    senders = set(vertices).difference(optional) if start == "any to any" else origins
    question = question._replace(
        optional=sorted(optional),
        gateways=sorted(origins) if start == "gateways" else (),
        senders=sorted(senders) if start in ("senders", "any to any") else (),
        hops=n if has_hops else None,
        survive=survive,
    )
    if has_hops:
        enough = (hops for hops in range(1, n) if _has_a_plan(question._replace(hops=hops)))
        hops = next(enough, n // 2) + random.choice([-1, 0, 0, 0, 0, 1, 1, 2])
        question = question._replace(hops=max(1, hops))
    share = REACHABLE_SHARE if _has_a_plan(question) else 1 - 2 * REACHABLE_SHARE
    if random.random() < share and _has_a_plan(lenient := question._replace(reachable=True)):
        question = lenient
    return Trial(f"{first.name} as a plan", question, undirected=first.undirected)


def _has_a_plan(question: Question) -> bool:
    with suppress(InputError):  # `reachable` would give up a required vertex
        return narrow(question).reason is None
    return False


def _costs(question: Question, random: Random) -> dict[Any, Amount]:
    palette = random.choice(COST_PALETTES)
    return {label: random.choice(palette) for label in question.graph.labels}


def _with_roles(question: Question, random: Random) -> Question:
    others = [v for v in question.graph.digraph.vertices if v != question.root]
    first, second = random.sample(others, 2)
    return question._replace(
        required=[first] if random.random() < REQUIRED_SHARE else (),
        forbidden=[second] if random.random() < FORBIDDEN_SHARE else (),
    )


def _symmetric(graph: Digraph) -> Digraph:
    arcs = list(graph.arcs())
    return Digraph.from_arcs(graph.vertex_count, arcs + [(v, u) for u, v in arcs])


def _root(graph: Digraph, random: Random) -> int:
    """Nearly always a vertex that reaches all others: the rest never get to a method."""
    if random.random() < INFEASIBLE_SHARE or reachability.find_obstacle(graph, None):
        return random.choice(graph.vertices)
    origin, _ = reachability.grow_tree(graph, None, graph.vertices)
    return random.choice(reachability.ancestors(graph, origin))


def _options(family: str, n: int, random: Random) -> dict[str, float]:
    """Mostly sparse graphs, whose optima are the least obvious."""
    degrees = {"regular": (2, 2, 3, 4), "radio": (3, 5, 7), "unit-disk": (3, 5, 7)}
    choices: dict[str, float] = {
        "degree": random.choice(degrees.get(family, (1.3, 1.6, 2, 2.5, 3))),
        "density": random.uniform(0.1, 0.5),
        "width": random.randint(2, 5),
        "leaves": random.randint((n + 1) // 2, n - 1),
    }
    return {name: choices[name] for name in FAMILIES[family].defaults}
