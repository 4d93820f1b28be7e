"""Makes the `Result`, in the caller's own labels."""

from typing import Any

from dmlst.errors import MethodError
from dmlst.graphs import trees
from dmlst.question import Instance, Plan, Question
from dmlst.result import LabelledTree, Result
from dmlst.solving.checking import CheckedOutcome


def result_of(
    question: Question, name: str, instance: Instance | None, outcome: CheckedOutcome | None = None
) -> Result:
    """Without an instance the run was stopped early, and without an outcome there is no plan."""
    labels = question.graph.labels
    fields: dict[str, Any]
    if instance is None:
        fields = {"upper_bound": len(labels) - (not question.has_plan_parts), "cost_bound": 0}
    elif outcome is None:
        cut_off = map(instance.graph.labels.__getitem__, instance.cut_off)
        fields = {"reason": instance.reason, "cut_off": cut_off}
    else:
        fields = {
            "upper_bound": outcome.upper_bound,
            "cost_bound": instance.units.amount(outcome.cost_bound),
            "nodes": outcome.nodes,
            "statistics": outcome.statistics,
            "unreached": map(labels.__getitem__, instance.unreached),
        }
        if (plan := outcome.plan) is not None:
            tree = _labelled(question, name, instance, plan)
            roots = sorted({*tree.tops} & {*plan.relays}) if question.gateways else tree.tops
            fields |= {
                "root": None if tree.root is None else labels[tree.root],
                "roots": map(labels.__getitem__, roots),
                "arcs": tree,
                "leaf_count": plan.leaf_count,
                "hops": plan.hops,
                "cost": instance.units.amount(plan.cost),
                "gap": instance.units.gap(plan.cost, outcome.cost_bound),
            }
    return Result(method=name, question=question, as_html=_as_html, **fields)


def _labelled(question: Question, name: str, instance: Instance, plan: Plan) -> LabelledTree:
    labels, parents, root = question.graph.labels, plan.parents, plan.root
    if not instance.has_plan_parts:
        return _checked_again(question, name, instance, plan)
    if question.senders:
        root = question.senders[0]
    tops = [v for v in ([root] if root is not None else question.gateways) if parents[v] == v]
    return LabelledTree(labels, root, parents, plan.relays, plan.size, tops, instance.unreached)


def _checked_again(question: Question, name: str, instance: Instance, plan: Plan) -> LabelledTree:
    """The tree in the caller's own graph, checked against that and not against our copy."""
    assert plan.root is not None
    graph, root, parents = question.graph.digraph, instance.outer(plan.root), plan.parents
    relays: Any = plan.relays
    if instance.numbers is not None:
        parents = trees.renumbered(parents, instance.numbers, graph.vertex_count)
        relays = sorted(map(instance.numbers.__getitem__, relays))
    spanned = trees.spanned(graph.out_start, graph.out_heads, root, parents).count(1)
    is_whole = spanned == (len(plan.parents) if question.reachable else graph.vertex_count)
    is_allowed = not question.forbidden or set(question.forbidden).isdisjoint(relays)
    if not (is_whole and is_allowed and question.root in (None, root)):
        raise MethodError(f"{name} gave a tree that does not answer the question")
    labels = question.graph.labels
    return LabelledTree(labels, root, parents, relays, spanned, [root], instance.unreached)


def _as_html(result: Result) -> str:
    from dmlst.outputs.drawing.notebook import as_html

    return as_html(result)
