"""Puts a checked claim into words. The lines on the graph and the question determine the answer."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from certify.certificate import Claim
from certify.question import Question
from certify.tree import in_leaves

MOST_NAMES = 8  # a longer list is given by its length and its hash
UNSETTLED = "the certificate proves neither an optimum nor that there is no tree"
PLAIN_LABEL = re.compile(r"[\w.:+-]+", re.ASCII)


def is_optimal(claim: Claim) -> bool:
    return claim.cost is not None and claim.cost == claim.cost_bound


def is_settled(claim: Claim) -> bool:
    return claim.infeasible or is_optimal(claim)


def describe(claim: Claim) -> str:
    """A line each for the graph, the question and its conditions, and what is proved."""
    arc_count = sum(map(len, claim.into))
    size = f"{in_vertices(len(claim.labels))}, {arc_count} arc{'s' * (arc_count != 1)}"
    lines = [f"graph: {size}, SHA-256 {fingerprint(claim)}", f"question: {_question(claim)}"]
    if claim.costs is not None:
        lines.append(f"costs: {_costs(claim, claim.costs)}")
    for name in "required", "forbidden", "optional", "gateways", "senders", "unreached":
        if vertices := getattr(claim, name):
            lines.append(f"{name}: {_names(claim, vertices)}")
    lines.append(f"proved: {_proved(claim)}")
    if claim.counts_leaves and (claim.cost is not None or claim.cost_bound is not None):
        lines.append(f"in relays: {_in_relays(claim)}")
    if claim.at_least is not None:
        lines.append(f"at least {in_leaves(claim.at_least)}: {_answer(claim, claim.at_least)}")
    return "\n".join(lines)


def fingerprint(claim: Question) -> str:
    """A hash of the labelled graph that does not depend on the order of its vertices."""
    labels = claim.labels
    return _hash([labels[v], sorted(labels[u] for u in claim.into[v])] for v in _by_label(claim))


def arc_lines(question: Question) -> Iterator[str]:
    """A line for each arc, tail then head, and one for each vertex that has no arc.

    The order is the hash's. A label that is more than a plain word is a JSON string.
    """
    labels, tails = question.labels, set().union(*question.into)
    word = [label if PLAIN_LABEL.fullmatch(label) else json.dumps(label) for label in labels]
    for v in _by_label(question):
        if not question.into[v] and v not in tails:
            yield word[v]
        for u in sorted(question.into[v], key=labels.__getitem__):
            yield f"{word[u]} {word[v]}"


def amount(question: Question, cost: int) -> Decimal:
    """The exact value of a cost that is given in the question's units."""
    return Decimal(f"{cost}e{-question.cost_decimals}")


def in_digits(value: Decimal) -> str:
    """Equal values give equal texts.

    >>> [in_digits(Decimal(text)) for text in ("2.50", "1e2", "0e3", "3.0")]
    ['2.5', '100', '0', '3']
    """
    text = f"{value:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def in_vertices(count: int) -> str:
    return "1 vertex" if count == 1 else f"{count} vertices"


def in_hops(count: int) -> str:
    return "1 hop" if count == 1 else f"{count} hops"


def _question(claim: Claim) -> str:
    if claim.has_plan_parts:
        return _plan_question(claim)
    aim = "the most leaves" if claim.counts_leaves else "the cheapest relays"
    root = "any root" if claim.root is None else f"the root {claim.labels[claim.root]!a}"
    return f"{aim} of an out-branching with {root}{_part(claim)}"


def _plan_question(claim: Claim) -> str:
    if claim.root is not None:
        start = f"the root {claim.labels[claim.root]!a}"
    else:
        start = "the gateways" if claim.gateways else "each sender" if claim.senders else "any root"
    aim = "the fewest relays" if claim.costs is None else "the cheapest relays"
    targets = "every reachable target" if claim.reachable else "every target"
    limit = "" if claim.hops is None else f" within {in_hops(claim.hops)}"
    failure = ", also after any one relay fails" if claim.survive else ""
    return f"{aim} that reach {targets} from {start}{limit}{failure}"


def _part(claim: Claim) -> str:
    if not claim.reachable:
        return ""
    size = f", on {in_vertices(claim.spanned)}"
    if not claim.widest:
        return f"{size}: all that it reaches"
    reachers = claim.widest.intersection(claim.part)
    name = min(claim.labels[v] for v in reachers)
    tie = "" if reachers == claim.widest else " (another part is as large)"
    return f"{size}: the most that one vertex reaches, from {name!a}{tie}"


def _costs(question: Question, costs: Sequence[int]) -> str:
    def text(cost: int) -> str:
        return in_digits(amount(question, cost))

    digest = _hash([question.labels[v], text(costs[v])] for v in _by_label(question))
    return f"from {text(min(costs, default=0))} to {text(max(costs, default=0))}, SHA-256 {digest}"


def _names(question: Question, vertices: Sequence[int]) -> str:
    names = sorted(question.labels[v] for v in vertices)
    if len(names) <= MOST_NAMES:
        return ", ".join(map(ascii, names))
    return f"{len(names)} vertices, SHA-256 {_hash(names)}"


def _proved(claim: Claim) -> str:
    if claim.infeasible:
        return f"there is no such {'plan' if claim.has_plan_parts else 'out-branching'}"
    tree, bound = _leaf_facts(claim) if claim.counts_leaves else _cost_facts(claim)
    if is_optimal(claim):
        none_is_better = "none has more" if claim.counts_leaves else "none cost less"
        return f"{tree}, and {none_is_better}: it is optimal"
    facts = ", and ".join(fact for fact in (tree, bound) if fact)
    return f"{facts or 'nothing'}; optimality is not proved"


def _leaf_facts(claim: Claim) -> tuple[str, str]:
    tree = "" if claim.leaf_count is None else f"the tree has {in_leaves(claim.leaf_count)}"
    bound = "" if claim.upper_bound is None else f"no tree has more than {claim.upper_bound}"
    return tree, bound


def _cost_facts(claim: Claim) -> tuple[str, str]:
    tree = bound = ""
    owner = "plan" if claim.has_plan_parts else "tree"
    if claim.cost is not None:
        tree = f"the {owner}'s relays cost {in_digits(amount(claim, claim.cost))}"
    if claim.cost_bound is not None:
        bound = f"no {owner}'s relays cost less than {in_digits(amount(claim, claim.cost_bound))}"
    return tree, bound


def _in_relays(claim: Claim) -> str:
    if not is_optimal(claim):
        tree = "" if claim.cost is None else f"the tree has {claim.cost}"
        bound = "" if claim.cost_bound is None else f"no tree has fewer than {claim.cost_bound}"
        return ", and ".join(fact for fact in (tree, bound) if fact)
    is_plain = claim.has_free_root and not claim.forbidden and claim.spanned == len(claim.labels)
    name = ", which is the connected domination number" * (is_plain and _is_undirected(claim))
    return f"the least number is {claim.cost}{name}"


def _is_undirected(question: Question) -> bool:
    """Whether each arc has its opposite. The lists are ascending, so a turned graph's are too."""
    out: list[list[int]] = [[] for _ in question.into]
    for v, tails in enumerate(question.into):
        for u in tails:
            out[u].append(v)
    return all(heads == list(tails) for heads, tails in zip(out, question.into, strict=True))


def _answer(claim: Claim, at_least: int) -> str:
    if claim.infeasible or (claim.upper_bound is not None and claim.upper_bound < at_least):
        return "no"
    return "yes" if claim.leaf_count is not None and claim.leaf_count >= at_least else "not proved"


def _by_label(question: Question) -> list[int]:
    return sorted(range(len(question.labels)), key=question.labels.__getitem__)


def _hash(items: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for item in items:
        digest.update(json.dumps(item).encode())
    return digest.hexdigest()
