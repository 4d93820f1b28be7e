"""Matching the runs on each graph with one another and with the known values."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from certify.agreement import Claim, disagreements
from dmlst.bench.results import Run, latest

KNOWN = "the known value"


class Finding(NamedTuple):
    """A contradiction. Its flag is "wrong", "disputed", or empty if a known value is at fault."""

    run: Run
    flag: str
    reason: str

    def __str__(self) -> str:
        if not self.flag:
            return f"{self.run.instance}: {self.reason}"
        return f"{self.run.method} is {self.flag} on {self.run.instance}: {self.reason}"


def find_contradictions(runs: Sequence[Run]) -> list[Finding]:
    by_graph = defaultdict(list)
    for run in latest(runs):
        by_graph[run.sha256, run.undirected].append(run)
    return [finding for group in by_graph.values() for finding in _on_one_graph(group)]


def flagged(runs: Sequence[Run], findings: Sequence[Finding]) -> list[Run]:
    """The runs with their `flag` set. Rows that were replaced keep the one they had."""
    flags = dict.fromkeys(latest(runs), "") | {f.run: f.flag for f in findings if f.flag}
    return [run._replace(flag=flags.get(run, run.flag)) for run in runs]


def _on_one_graph(runs: list[Run]) -> Iterator[Finding]:
    """Checked trees outrank known values, which outrank bounds and counts without a tree."""
    facts = [Claim(run.method, run.leaves, run.vertices) for run in runs if run.tree == "checked"]
    for run in {(run.known_at_least, run.known_at_most): run for run in runs}.values():
        if run.known_at_least is None and run.known_at_most is None:
            continue
        most = run.vertices if run.known_at_most is None else run.known_at_most
        known = Claim(KNOWN, run.known_at_least, most)
        if reason := _conflict(known, facts):
            yield Finding(run, "", reason)
        else:
            facts.append(known)
    standing = []
    for run in runs:
        if run.status == "wrong":
            yield Finding(run, "wrong", run.detail)
        elif reason := _conflict(_claim(run), facts):
            yield Finding(run, "wrong", reason)
        else:
            standing.append(run)
    claims = [_claim(run) for run in standing]
    for run in standing:
        if reason := _conflict(_claim(run), claims):
            yield Finding(run, "disputed", reason)


def _claim(run: Run) -> Claim:
    source = f"{run.method} (tree not checked)" if run.tree == "unchecked" else run.method
    if run.status == "infeasible":
        return Claim(source, None, None)
    return Claim(source, run.leaves, run.vertices if run.upper_bound is None else run.upper_bound)


def _conflict(claim: Claim, others: Sequence[Claim]) -> str | None:
    return next((line for other in others for line in disagreements([claim, other])), None)
