"""What `dmlst solve` prints."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from dmlst.errors import counted
from dmlst.graphs import adjacency, reachability
from dmlst.graphs.digraph import Digraph
from dmlst.graphs.labelled import LabelledGraph
from dmlst.inputs import GraphFile
from dmlst.result import Result
from dmlst.task import LedgerRow
from dmlst.units import shown

MOST_ARCS_SHOWN = 100_000


class Listed(NamedTuple):
    """The relays of the optima that `--solutions` found, and `Solutions.complete`."""

    relays: list[list[Hashable]]
    complete: bool | None


def as_json(result: Result, file: GraphFile, listed: Listed | None = None, **first: object) -> str:
    import json

    graph = file.graph.digraph
    fields = result.to_dict() | {"vertex_count": graph.vertex_count, "arc_count": graph.arc_count}
    if listed is not None:
        fields |= {"solutions": listed.relays, "complete": listed.complete}
    return json.dumps(first | fields, check_circular=False) + "\n"


def as_text(result: Result, listed: Listed | None = None) -> str:
    """The verdict, the search, and a line for each relay with its children."""
    lines = [result.summary()]
    if result.at_least is not None:
        answer = {True: "yes", False: "no", None: "not known"}[result.answer]
        lines.insert(0, f"at least {counted(result.at_least, 'leaf', 'leaves')}: {answer}")
    if result.status != "infeasible":
        lines.append(f"{result.method}: {counted(result.nodes, 'node')}, {result.seconds:.3f} s")
    lines += [f"  {name}: {amount}" for name, amount in result.statistics.items()]
    if result.size > 1 and not result.has_plan_parts:  # or else the summary has said this
        facts = [counted(result.hops or 0, "hop"), result.weakness()]
        lines.append("; ".join(filter(None, facts)))
    if result.size > 1 or (result.has_plan_parts and result.relays):
        lines += ["", *_tree_lines(result)]
    if listed is not None and result.status != "infeasible":
        lines += ["", *_solution_lines(listed)]
    return "\n".join(lines) + "\n"


def _tree_lines(result: Result) -> list[str]:
    if result.size - 1 > MOST_ARCS_SHOWN:
        return ["The tree is too large to show here; --output or --json gives it."]
    children: dict[Hashable, list[str]] = {root: [] for root in result.roots}
    for parent, child in result.arcs:
        children.setdefault(parent, []).append(_printable(child))
    children = {parent: names for parent, names in children.items() if names}
    lines = [f"{_printable(parent)} -> {', '.join(names)}" for parent, names in children.items()]
    if result.senders:
        lines.insert(0, f"relays: {', '.join(map(_printable, result.relays_in_order())) or 'none'}")
        return lines
    if idle := [label for label in result.relays_in_order() if label not in children]:
        lines.append(f"relays without a child: {', '.join(map(_printable, idle))}")
    return lines


def ledger_table(result: Result) -> str:
    """Where the time went, with the dearest activity first."""
    rows = sorted(result.ledger, key=lambda row: -row.seconds)
    width = max(len(row.activity) for row in [*rows, LedgerRow("activity", 0)])
    total = sum(row.seconds for row in rows) or 1
    lines = [f"{'activity':{width}}   seconds  share          work  bound gain  tree gain"]
    lines += [
        f"{row.activity:{width}} {row.seconds:9.3f} {row.seconds / total:6.0%} {row.work:13,}"
        f" {shown(row.bound_gain):>11} {shown(row.tree_gain):>10}"
        for row in rows
    ]
    return "\n".join(lines)


def _solution_lines(listed: Listed) -> list[str]:
    verdict = {True: "complete", False: "there are more", None: "stopped, there may be more"}
    heading = f"{counted(len(listed.relays), 'optimal relaying set')} ({verdict[listed.complete]})"
    sets = [", ".join(map(_printable, relays)) for relays in listed.relays]
    return [heading, *(f"{number}: {relays}" for number, relays in enumerate(sets, 1))]


def _printable(label: Hashable) -> str:
    """The label, quoted if it would run into its neighbours or steer the terminal."""
    text = str(label)
    if text.isalnum():
        return text
    is_plain = text.isprintable() and "," not in text and "->" not in text
    return text if is_plain and text and text == text.strip() else repr(text)


def remarks(result: Result, file: GraphFile, gap: float | None = None) -> Iterator[str]:
    """What the user should know besides the answer."""
    n = file.graph.digraph.vertex_count
    if result.rounding is not None:
        yield f"note: {result.rounding}"
    for note in result.notes:
        is_failure = any(path in note for path in result.unwritten)
        yield f"{'dmlst' if is_failure else 'note'}: {note}"
    if result.status == "infeasible" and n > 1:
        served = "serves the targets" if result.has_plan_parts else "spans the part"
        yield f"hint: --reachable {served} that can be reached"
        if file.direction_is_assumed and _is_feasible_undirected(result):
            found = "plan" if result.has_plan_parts else "spanning tree"
            yield f"hint: the file gives no direction; with --undirected there is a {found}"
    if result.has_plan_parts and result.unreached:
        names = reachability.named(range(len(result.unreached)), result.unreached)
        yield f"no plan reaches {counted(len(result.unreached), 'target')}: {names}"
    elif not result.has_plan_parts and 0 < result.size < n:
        spanned = counted(result.size, "reachable vertex", "reachable vertices")
        yield f"the tree spans the {spanned} of {n}"
    if result.status in ("feasible", "unknown") and result.answer is None:
        if is_within(result, gap):
            yield f"stopped at a gap of {result.gap:.3%}"
        else:
            yield f"{'interrupted' if result.interrupted else 'stopped'} before the proof"


def is_within(result: Result, gap: float | None) -> bool:
    return gap is not None and result.gap is not None and result.gap <= gap


def _is_feasible_undirected(result: Result) -> bool:
    assert result.question is not None
    graph = result.question.graph
    tails, heads = adjacency.sources_of(graph.digraph.out_start), graph.digraph.out_heads
    both_ways = Digraph(len(graph.labels), tails + heads, heads + tails)
    broadcast = result.question._replace(graph=LabelledGraph(graph.labels, both_ways)).broadcast()
    return broadcast._replace(survive=False).is_plan(broadcast.allowed)
