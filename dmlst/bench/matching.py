"""Matching the runs on each graph with one another and with the known values."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from certify.agreement import AnyClaim, disagreements
from dmlst.bench.results import Run, latest

KNOWN = "the known value"


class Contradiction(NamedTuple):
    """Its flag is "wrong", "disputed", or empty if a known value is at fault."""

    run: Run
    flag: str
    reason: str

    def __str__(self) -> str:
        instance = f"{self.run.instance} {self.run.question}".rstrip()
        if not self.flag:
            return f"{instance}: {self.reason}"
        return f"{self.run.method} is {self.flag} on {instance}: {self.reason}"


def find_contradictions(runs: Sequence[Run]) -> list[Contradiction]:
    by_graph = defaultdict(list)
    for run in latest(runs):
        by_graph[run.sha256, run.undirected, run.costs, run.digest].append(run)
    return [finding for group in by_graph.values() for finding in _on_one_graph(group)]


def flagged(runs: Sequence[Run], findings: Sequence[Contradiction]) -> list[Run]:
    """The runs with their `flag` set. Rows that were replaced keep the one they had."""
    flags = dict.fromkeys(latest(runs), "") | {f.run: f.flag for f in findings if f.flag}
    return [run._replace(flag=flags.get(run, run.flag)) for run in runs]


def _on_one_graph(runs: list[Run]) -> Iterator[Contradiction]:
    """Checked trees outrank known values, which outrank bounds and counts without a tree."""
    facts = [_tree_alone(run) for run in runs if run.tree == "checked"]
    for known, run in {_known(run): run for run in runs}.items():
        if reason := _conflict(known, facts):
            yield Contradiction(run, "", reason)
        else:
            facts.append(known)
    standing = []
    for run in runs:
        if run.status == "wrong":
            yield Contradiction(run, "wrong", run.detail)
        elif reason := _conflict(_claim(run), facts):
            yield Contradiction(run, "wrong", reason)
        else:
            standing.append(run)
    claims = [_claim(run) for run in standing]
    for run in standing:
        if reason := _conflict(_claim(run), claims):
            yield Contradiction(run, "disputed", reason)


def _tree_alone(run: Run) -> AnyClaim:
    return run._replace(upper_bound=None, cost_bound=None).claim(run.method)


def _known(run: Run) -> AnyClaim:
    return run._replace(
        status="feasible",
        leaves=run.known_at_least,
        upper_bound=run.known_at_most,
        cost=run.known_cost_at_most,
        cost_bound=run.known_cost_at_least,
    ).claim(KNOWN)


def _claim(run: Run) -> AnyClaim:
    return run.claim(f"{run.method} (tree not checked)" if run.tree == "unchecked" else run.method)


def _conflict(claim: AnyClaim, others: Sequence[AnyClaim]) -> str | None:
    return next((line for other in others for line in disagreements([claim, other])), None)
