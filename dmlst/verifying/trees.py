"""Judges a tree or a set of relays from anywhere. A fault raises `Rejected`."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from certify import question as stated
from certify.budget import Budget
from certify.report import in_digits, in_vertices
from certify.tree import Rejected, check_tree, in_leaves
from dmlst.errors import InputError, counted
from dmlst.question import Question, narrow
from dmlst.verifying.answers import Relays, Tree
from dmlst.verifying.faults import Arcs, TreeCheck
from dmlst.verifying.plans import PlanCheck
from dmlst.verifying.pricing import as_amount, exact_cost
from dmlst.verifying.verdict import Verdict

Find = Callable[[str], str]
Judged = tuple[Verdict, set[int]]
"""A verdict, and the relays that it is about."""


def judge_relays(answer: Relays, question: Question, find: Find) -> Judged:
    number = _numbers(answer.vertices, answer.are_texts, question, find)
    return _judged_as_plan(PlanCheck(question), question, set(number.values()))


def judge_tree(tree: Tree, question: Question, undirected: bool, find: Find) -> Judged:
    named = [*tree.vertices, *(tree.relays or ())]
    number = _numbers(named, tree.file is not None, question, find)
    pairs = [(number[u], number[v]) for u, v in tree.arcs]
    vertices = list(map(number.__getitem__, tree.vertices))
    may_turn = undirected and tree.direction == "assumed"
    if not question.has_plan_parts:
        return _judged_as_out_branching(tree, question, vertices, pairs, may_turn)
    check = PlanCheck(question)
    stated = None if tree.relays is None else set(map(number.__getitem__, tree.relays))
    if not vertices:
        return _judged_as_plan(check, question, stated or set())
    has_two_parents = len({v for _, v in pairs}) < len(pairs)
    if tree.direction == "undirected" or (may_turn and has_two_parents):
        relays = check.relays_of_edges(pairs)
        return _judged_as_plan(check, question, relays if stated is None else stated)
    return _judged_as_plan(check, question, *check.relays_of_forest(vertices, pairs, stated))


def _judged_as_plan(
    check: PlanCheck, question: Question, relays: set[int], root: int | None = None
) -> Judged:
    root, hops = check.hops_of(relays, root)
    facts = [counted(len(relays), "relay"), *_cost_and_root(question, relays, root)]
    findings: dict[str, Any] = {"unreached": check.unreached}
    if not question.has_plan_parts:
        spanned = len(question.graph.labels) - len(check.unreached)
        findings = {"leaf_count": max(spanned - len(relays), int(spanned == 1))}
    details = f"plan: {', '.join([*facts, counted(hops, 'hop')])}"
    return _judged(question, relays, details, **findings)


def _judged_as_out_branching(
    tree: Tree, question: Question, vertices: list[int], pairs: Arcs, may_turn: bool
) -> Judged:
    restated = _restated(question)
    instance = _instance(restated)
    check = TreeCheck(restated, instance)
    if tree.direction == "undirected":
        arcs = check.oriented(pairs)
    else:
        arcs = _as_arcs_or_edges(check, vertices, pairs) if may_turn else pairs
    root = check.root_of(vertices, arcs)
    relays = {root, *question.required, *(u for u, _ in arcs)}
    leaf_count = len(instance.vertices) - len({u for u, _ in arcs})
    claimed = leaf_count if tree.claimed_leaf_count is None else tree.claimed_leaf_count
    check_tree(set(instance.vertices), question.graph.digraph.has_arc, root, arcs, claimed)
    facts = [in_vertices(len(instance.vertices)), in_leaves(leaf_count)]
    facts += [counted(len(relays), "relay"), *_cost_and_root(question, relays, root)]
    details = f"tree: {', '.join(facts)}" + "\nits pairs were taken as edges" * (arcs is not pairs)
    return _judged(question, relays, details, leaf_count=leaf_count)


def _cost_and_root(question: Question, relays: set[int], root: int | None) -> list[str]:
    facts = [f"cost {in_digits(exact_cost(question, relays))}"] * question.needs_costs
    return facts if root is None else [*facts, f"root {question.graph.labels[root]!r}"]


def _judged(question: Question, relays: set[int], details: str, **findings: Any) -> Judged:
    cost = as_amount(exact_cost(question, relays))
    return Verdict.valid_for(question, cost=cost, details=details, **findings), relays


def judge_no_tree(question: Question) -> Verdict:
    """There is an out-branching exactly if a possible root reaches all that is to be spanned."""
    if question.has_plan_parts:
        if (reason := narrow(question).reason) is None:
            raise Rejected("the result says that there is no plan, but there is one")
        return Verdict.valid_for(question, infeasible=True, details=f"there is no plan: {reason}")
    restated = replace(_restated(question), reachable=True, required=())
    widest = _instance(restated)
    is_spanned = question.reachable or len(widest.vertices) == len(restated.labels)
    if is_spanned and not widest.has_no_root:
        raise Rejected("the result says that there is no out-branching, but there is one")
    return Verdict.valid_for(question, infeasible=True, details="there is no out-branching")


def _as_arcs_or_edges(check: TreeCheck, vertices: list[int], pairs: Arcs) -> Arcs:
    """The pairs as they are, unless they are a tree only when some are turned."""
    with suppress(Rejected):
        check.root_of(vertices, pairs)
        return pairs
    with suppress(Rejected):
        turned = check.oriented(pairs)
        check.root_of(vertices, turned)
        return turned
    return pairs


def _numbers(
    named: Iterable[Hashable], are_texts: bool, question: Question, find: Find
) -> dict[Hashable, int]:
    """A file names a vertex by its text, or by its id in the graph's file."""
    labels = question.graph.labels
    names = list(map(str, labels)) if are_texts else labels
    number: dict[Hashable, int] = {name: v for v, name in enumerate(names)}
    if len(number) < len(labels):
        raise InputError("two vertices of the graph print alike, so a file cannot name them")
    found = {}
    for label in named:
        name = find(str(label)) if are_texts else label
        if name not in number:
            raise Rejected(f"{label!r} is not a vertex of the graph")
        found[label] = number[name]
    return found


def _restated(question: Question) -> stated.Question:
    """The question as the checker takes it, with each label as a message shows it."""
    digraph, costs = question.graph.digraph, question.costs
    return stated.Question(
        labels=list(map(repr, question.graph.labels)),
        into=[digraph.predecessors(v) for v in digraph.vertices],
        root=question.root,
        reachable=question.reachable,
        costs=None if costs is None else costs.values,
        cost_decimals=0 if costs is None else costs.decimals,
        required=question.required,
        forbidden=question.forbidden,
    )


def _instance(question: stated.Question) -> stated.Instance:
    """A fault here lies in the caller's question, and not in the answer."""
    try:
        return stated.instance_of(question, Budget(is_limited=False))
    except Rejected as error:
        raise InputError(str(error)) from None
