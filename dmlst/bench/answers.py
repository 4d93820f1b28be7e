"""Reading what a solver printed, and checking it against the question."""

import json
import math
from typing import Any, NamedTuple

from certify.tree import Rejected, check_tree, in_leaves, require
from dmlst.bench.text import one_line
from dmlst.question import Instance, Question, narrow
from dmlst.units import Amount, Units, shown
from dmlst.verifying import verify

WITH_A_TREE = ("optimal", "feasible")
ANSWERS = (*WITH_A_TREE, "unknown", "infeasible")
# A figure from floating-point arithmetic may miss a whole number by this much, or this share.
TOLERANCE, RELATIVE_TOLERANCE = 1e-4, 1e-13
INFINITY = 1e20  # MILP solvers write this or more for "no bound yet"


class Assessment(NamedTuple):
    """What one run comes to, before it is matched with the others."""

    status: str
    detail: str = ""
    leaves: int | None = None
    upper_bound: int | None = None
    cost: Amount | None = None
    cost_bound: Amount | None = None
    tree: str = ""
    nodes: int | None = None
    seconds: float | None = None
    cpu_seconds: float | None = None


class Garbled(Exception):
    """Output that is not the JSON of `solve`."""


def find_answer(output: bytes) -> dict[str, Any] | None:
    r"""The JSON object that is the whole output or its last line, or a bare set of relays as one.

    >>> find_answer(b"c a comment\n2\n4\n7\n")
    {'status': 'optimal', 'relays': ['4', '7']}
    """
    for text in (output, output.rstrip().rpartition(b"\n")[2]):
        try:
            value = json.loads(text)
        except (ValueError, RecursionError):
            continue
        if isinstance(value, dict):
            return value
    lines = map(str.strip, output.decode(errors="replace").splitlines())
    size, *relays = [line for line in lines if line and not line.startswith("c ")] or [""]
    return {"status": "optimal", "relays": relays} if size == str(len(relays)) else None


def judge(
    answer: dict[str, Any], question: Question, needs_tree: bool, wall_seconds: float
) -> Assessment:
    instance = narrow(question)
    decimals = question.costs.decimals if question.costs else 0 if question.needs_costs else None
    claim = Assessment("wrong")
    try:
        # The tree of a plan need not show all its relays.
        has_arcs = answer.get("arcs") is not None and not question.has_plan_parts
        if answer.get("status") in WITH_A_TREE and "relays" in answer and not has_arcs:
            claim = _of_relays(answer, question, instance, wall_seconds, decimals)
        else:
            claim = _claim(answer, wall_seconds, decimals)
            if claim.status in WITH_A_TREE and (needs_tree or has_arcs):
                claim = _checked(claim, question, instance, *_tree(answer, question))
            elif claim.status in WITH_A_TREE:
                claim = claim._replace(tree="unchecked")
    except Garbled as error:
        return Assessment("garbled", str(error))
    except Rejected as error:
        return claim._replace(status="wrong", detail=str(error), tree="rejected")
    fault = _contradiction(claim, question, instance, wall_seconds)
    return claim._replace(status="wrong", detail=fault) if fault else claim


def _claim(answer: dict[str, Any], wall_seconds: float, decimals: int | None) -> Assessment:
    """Of leaves, or else of costs with so many decimals."""
    status = answer.get("status")
    if status not in ANSWERS:
        raise Garbled(f"the status {status!r} is not one of {', '.join(ANSWERS)}")
    if decimals is None:
        key, value = "leaf_count", _whole(answer, "leaf_count")
        bound = _bound(answer, "upper_bound", is_upper=True)
    else:
        key, value = "cost", _whole(answer, "cost", decimals)
        bound = _bound(answer, "cost_bound", is_upper=False, decimals=decimals)
    if (value is not None) != (status in WITH_A_TREE):
        raise Garbled(f"the status {status} does not go with the {key} {json.dumps(value)}")
    if status == "optimal" and bound is None:
        bound = value
    if status == "feasible" and bound == value:
        status = "optimal"
    bound = None if status == "infeasible" else bound
    seconds, cpu_seconds = _time(answer, "seconds"), _time(answer, "cpu_seconds")
    claim = Assessment(status, nodes=_whole(answer, "nodes"), cpu_seconds=cpu_seconds)
    claim = claim._replace(seconds=wall_seconds if seconds is None else seconds)
    if decimals is None:
        return claim._replace(leaves=value, upper_bound=bound)
    cost, least = (None if c is None else Units(decimals).amount(c) for c in (value, bound))
    return claim._replace(cost=cost, cost_bound=least)


def _time(answer: dict[str, Any], key: str) -> float | None:
    if (seconds := answer.get(key)) is None:
        return None
    if type(seconds) not in (int, float) or not 0 <= seconds < 1e12:
        raise Garbled(f"{key} is {seconds!r}, not a time")
    return float(seconds)


def _number(answer: dict[str, Any], key: str, decimals: int) -> float | None:
    value = answer.get(key)
    if value is None:
        return None
    if type(value) not in (int, float) or value != value:
        raise Garbled(f"{key} is {value!r}, not a number")
    is_finite = abs(value) < INFINITY
    return float(value * 10**decimals) if is_finite else math.inf if value > 0 else -math.inf


def _whole(answer: dict[str, Any], key: str, decimals: int = 0) -> int | None:
    """A count, or a cost in units of its last decimal."""
    if (number := _number(answer, key, decimals)) is None:
        return None
    if not -TOLERANCE < number < math.inf or abs(number - round(number)) > _slack(number):
        what = "a sum of the costs" if key == "cost" else "a count"
        raise Garbled(f"{key} is {answer[key]!r}, not {what}")
    return round(number)


def _bound(answer: dict[str, Any], key: str, is_upper: bool, decimals: int = 0) -> int | None:
    """Optima are whole, so a bound moves to the next whole number unless it barely missed one.

    >>> [_bound({"b": b}, "b", is_upper=True) for b in (7.6, 6.9999999, 1e20)]
    [7, 7, None]
    """
    number = _number(answer, key, decimals)
    if number is None or math.isinf(number):
        return None
    slack = _slack(number)
    return max(0, math.floor(number + slack) if is_upper else math.ceil(number - slack))


def _slack(number: float) -> float:
    return TOLERANCE + RELATIVE_TOLERANCE * abs(number)


def _of_relays(
    answer: dict[str, Any],
    question: Question,
    instance: Instance,
    wall_seconds: float,
    decimals: int | None,
) -> Assessment:
    """The set's own size or cost stands in for a figure that the answer leaves out."""
    if not isinstance(answer["relays"], list):
        raise Garbled(f"relays is {one_line(repr(answer['relays']), 40)}, not a list")
    relays, size = set(map(str, answer["relays"])), len(instance.graph.labels)
    verdict = verify(question, relays)
    if not verdict.valid:
        raise Rejected(verdict.reason)
    figures = {"cost": verdict.cost, "leaf_count": max(1, size - len(relays))}
    if decimals is None and (fewest := _bound(answer, "cost_bound", is_upper=False)) is not None:
        figures["upper_bound"] = max(1, size - fewest)
    given = {key: value for key, value in answer.items() if value is not None}
    claim = _claim(figures | given, wall_seconds, decimals)
    if decimals is None and claim.leaves != figures["leaf_count"]:
        raise Rejected(f"{len(relays)} relays leave {figures['leaf_count']}, not {claim.leaves}")
    if decimals is not None and claim.cost != verdict.cost:
        raise Rejected(f"the relays cost {shown(verdict.cost or 0)}, not {shown(claim.cost or 0)}")
    return claim._replace(tree="checked")


def _tree(answer: dict[str, Any], question: Question) -> tuple[str, list[tuple[str, str]]]:
    root, arcs = answer.get("root"), answer.get("arcs")
    if question.has_plan_parts:
        raise Garbled("a plan without its relays (see --without-trees)")
    if root is None or not isinstance(arcs, list):
        raise Garbled("an answer without its relays, or its root and arcs (see --without-trees)")
    for arc in arcs:
        if not isinstance(arc, list) or len(arc) != 2:
            raise Garbled(f"{one_line(repr(arc), 40)} is not a parent and a child")
    return str(root), [(str(parent), str(child)) for parent, child in arcs]


def _checked(
    claim: Assessment,
    question: Question,
    instance: Instance,
    root: str,
    arcs: list[tuple[str, str]],
) -> Assessment:
    """The instance is the part to span, without the arcs out of forbidden vertices."""
    graph = instance.graph
    number = {str(label): v for v, label in enumerate(graph.labels)}
    relays = {root, *(parent for parent, _ in arcs)}
    leaves = max(1, len(number) - len(relays)) if claim.leaves is None else claim.leaves
    check_tree(number, lambda u, v: graph.digraph.has_arc(number[u], number[v]), root, arcs, leaves)
    require(instance.root in (None, number[root]), f"{root!r} is not the root that was asked for")
    if instance.costs is not None:
        cost = instance.units.amount(sum(instance.costs[number[v]] for v in relays))
        if cost != claim.cost:
            raise Rejected(f"the tree's relays cost {shown(cost)}, not {shown(claim.cost or 0)}")
    return claim._replace(leaves=leaves, tree="checked")


def _contradiction(
    claim: Assessment, question: Question, instance: Instance, wall_seconds: float
) -> str | None:
    is_feasible, size = instance.reason is None, len(instance.graph.labels)
    answer = "a plan" if question.has_plan_parts else "an out-branching"
    if claim.status == "infeasible" and is_feasible:
        return f"says infeasible, but the graph has {answer}"
    if claim.tree and not is_feasible:
        return f"claims {answer}, but the graph has none"
    if claim.leaves is not None and not 1 <= claim.leaves <= max(1, size - 1):
        return f"claims {in_leaves(claim.leaves)} on {size} vertices"
    if claim.upper_bound == 0 and is_feasible:
        return f"gives the bound 0, but the graph has {answer}"
    if claim.seconds is not None and claim.seconds > wall_seconds + 1:
        return f"reports {claim.seconds:g} s, but its process ran for {wall_seconds:.3f} s"
    if claim.cost is not None and claim.cost_bound is not None:
        found, bound, gap = f"cost {claim.cost}", claim.cost_bound, claim.cost - claim.cost_bound
    elif claim.leaves is not None and claim.upper_bound is not None:
        found, bound = in_leaves(claim.leaves), claim.upper_bound
        gap = bound - claim.leaves
    else:
        return None
    if gap < 0:
        return f"claims {found}, beyond its own bound {bound}"
    if gap > 0 and claim.status == "optimal":
        return f"says optimal with {found} and the bound {bound}"
    return None
