"""Small random questions with plan parts, and their plans straight from the definition."""

import itertools

from certify.question import Question
from tests.certify.cases import random_graph


def random_question(rng, largest=6):
    graph = random_graph(rng, largest)
    n = graph.n

    def some(share, among=range(n)):
        return [v for v in among if rng.random() < share]

    while True:
        required = some(0.07)
        others = [v for v in range(n) if v not in required]
        forbidden, kind = some(0.12, others), rng.choice(["free", "root", "gateways", "senders"])
        root = rng.randrange(n) if kind == "root" else None
        question = Question(
            [f"v{v}" for v in range(n)],
            graph.into,
            root,
            rng.random() < 0.3,
            graph.cost,
            0,
            required,
            forbidden,
            optional=some(rng.choice([0, 0.4]), others),
            gateways=some(0.3) if kind == "gateways" else (),
            senders=some(0.4) if kind == "senders" else (),
            hops=rng.choice([None, None, 1, 2, 3]),
            survive=rng.random() < 0.5,
        )
        is_refused = root in forbidden or (question.survive and question.has_free_root)
        if question.has_plan_parts and not is_refused and targets(question) >= set(required):
            return question


def allowed(question):
    return set(range(len(question.labels))) - set(question.forbidden)


def heard(question, holders, relays, failed=None):
    passing = (set(relays) | (holders if question.senders else set())) - {failed}
    found = holders - {failed}
    for _ in range(question.hops or len(question.labels)):
        speaking = found & passing
        found = found | {v for v, tails in enumerate(question.into) if speaking & set(tails)}
    return found - {failed}


def starts(question):
    """None stands for a free root."""
    if question.has_free_root:
        return None
    return [{s} for s in question.senders] or [set(question.gateways) or {question.root}]


def targets(question):
    asked, everyone = set(range(len(question.labels))) - set(question.optional), allowed(question)
    if not question.reachable:
        return asked
    if question.has_free_root:
        reaches = [asked & heard(question, {r}, everyone) for r in sorted(everyone)]
        return max(reaches, key=len, default=set())
    return asked.intersection(*(heard(question, start, everyone) for start in starts(question)))


def roots_of(question, relays):
    """The roots with which the relays are a plan: [None] for one that needs no root."""
    everyone, due = allowed(question), targets(question)
    if not set(question.required) <= relays <= everyone or question.root not in {None, *relays}:
        return []
    if question.has_free_root:
        return [r for r in sorted(relays) if due <= heard(question, {r}, relays)]
    for start in starts(question):
        if not due <= heard(question, start, relays):
            return []
        for f in relays if question.survive else ():
            if not due & heard(question, start, everyone, f) <= heard(question, start, relays, f):
                return []
    return [question.root]


def is_plan(question, relays):
    return bool(roots_of(question, relays))


def subsets(vertices):
    sizes = range(len(vertices) + 1)
    return [set(chosen) for k in sizes for chosen in itertools.combinations(sorted(vertices), k)]


def all_plans(question):
    return [relays for relays in subsets(allowed(question)) if is_plan(question, relays)]


def cost_of(question, relays):
    return sum(question.costs[v] if question.costs else 1 for v in relays)


def least_cost(question):
    return min((cost_of(question, plan) for plan in all_plans(question)), default=None)
