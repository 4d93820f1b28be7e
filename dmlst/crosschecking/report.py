"""What a cross-check found."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from certify.tree import in_leaves
from dmlst.bench.rewriting import FLAGS
from dmlst.crosschecking.attempts import Attempt
from dmlst.units import Amount

MOST_FINDINGS_SHOWN = 10
MOST_ARCS_SHOWN = 30
SUBJECTS = {"leaves": "", "costs": " with costs", "plans": " as plans"}


class Finding(NamedTuple):
    """A fault, with the smallest graph found that shows it, on the vertices 1 to n.

    Attributes
    ----------
    graph_name, message
        Where the fault first showed, and what was wrong there.
    kind
        "disagreement", "failed" (no valid answer), "crashed", "hung", or "silent" for a method
        that settled nothing, which comes with no graph.
    methods
        The methods that it takes to show the fault.
    vertex_count, arcs
        The graph, after shrinking.
    root, at_least, costs, required, forbidden, optional, gateways, senders, hops, survive
        What is asked of it, with `reachable`.
    is_minimal
        Whether the fault goes if any vertex or arc is removed, or any arc contracted.
    path, command
        Where the graph was saved, and the command that shows the fault again.
    """

    graph_name: str
    kind: str
    methods: tuple[str, ...]
    message: str
    vertex_count: int
    arcs: list[tuple[int, int]]
    root: int | None
    at_least: int | None
    is_minimal: bool = False
    path: Path | None = None
    command: str | None = None
    costs: tuple[Amount, ...] | None = None
    required: tuple[int, ...] = ()
    forbidden: tuple[int, ...] = ()
    optional: tuple[int, ...] = ()
    gateways: tuple[int, ...] = ()
    senders: tuple[int, ...] = ()
    hops: int | None = None
    survive: bool = False
    reachable: bool = False

    def summary(self) -> str:
        lines = [f"{self.graph_name}: {self.message}"]
        if self.is_minimal or self.path:
            size = f"{self.vertex_count} vertices and {len(self.arcs)} arcs"
            root = "" if self.root is None else f", root {self.root}"
            asked = "" if self.at_least is None else f", at least {in_leaves(self.at_least)}"
            for what in ("costs", *FLAGS):
                if values := getattr(self, what):
                    asked += f", {what} {' '.join(map(str, values[:MOST_ARCS_SHOWN]))}"
            asked += f", hops {self.hops}" * (self.hops is not None)
            asked += ", survive" * self.survive + ", reachable" * self.reachable
            shown = "".join(f" {u}>{v}" for u, v in self.arcs[:MOST_ARCS_SHOWN])
            more = " ..." * (len(self.arcs) > MOST_ARCS_SHOWN)
            adjective = "minimal" if self.is_minimal else "smallest found"
            lines.append(f"  {adjective}: {size}{root}{asked}:{shown}{more}")
        if self.command:
            lines.append(f"  to see it again: {self.command}")
        return "\n".join(lines)


class Report:
    """True if the check ran to its end, compared answers, and found no fault.

    Attributes
    ----------
    findings
        The faults.
    graph_count, compared
        The graphs tried, and those on which two or more methods answered.
    endings, cost_endings, plan_endings
        For each method, how many runs were "settled", "stopped", "declined", "failed",
        "crashed" or "hung": on questions of leaves, of costs, and with plan parts.
    certified
        How many certificates were verified.
    interrupted
        Whether Ctrl-C ended the check.
    """

    def __init__(self, methods: Iterable[str]) -> None:
        self.findings: list[Finding] = []
        self.graph_count = self.compared = self.certified = 0
        self.endings: dict[str, Counter[str]] = {name: Counter() for name in methods}
        self.cost_endings: dict[str, Counter[str]] = {name: Counter() for name in self.endings}
        self.plan_endings: dict[str, Counter[str]] = {name: Counter() for name in self.endings}
        self._by_subject = {
            "leaves": self.endings,
            "costs": self.cost_endings,
            "plans": self.plan_endings,
        }
        self._unneeded: Counter[tuple[str, str]] = Counter()
        self.interrupted = False
        self._first_refusals: dict[str, str] = {}

    @property
    def ok(self) -> bool:
        return self.compared > 0 and not self.findings and not self.interrupted

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Report {self._verdict()}>"

    def summary(self) -> str:
        """A line for each method, the findings, and the verdict."""
        findings = sorted(self.findings, key=lambda f: not (f.is_minimal or f.path))
        lines = [*self._method_lines(), *(f.summary() for f in findings[:MOST_FINDINGS_SHOWN])]
        if len(findings) > MOST_FINDINGS_SHOWN:
            lines.append(f"and {len(findings) - MOST_FINDINGS_SHOWN} more")
        return "\n".join([*lines, self._verdict()])

    def _count(self, attempts: Sequence[Attempt], subject: str, is_new_graph: bool) -> None:
        if is_new_graph:
            self.graph_count += 1
            self.compared += sum(attempt.claim is not None for attempt in attempts) >= 2
        for attempt in attempts:
            self._by_subject[subject][attempt.method][attempt.ending] += 1
            self._unneeded[attempt.method, subject] += not attempt.was_needed
            self.certified += attempt.is_certified
            if attempt.ending == "declined":
                self._first_refusals.setdefault(attempt.method, attempt.message)

    def _own_endings(self, method: str, subject: str) -> Counter[str]:
        """Of the runs in which the method was called."""
        endings = self._by_subject[subject][method]
        return endings - Counter(settled=self._unneeded[method, subject])

    def _find_silent(self, may_decline: Collection[str]) -> None:
        """A method that crashes has its finding already."""
        for name, subject in product(self.endings, SUBJECTS):
            own = self._own_endings(name, subject)
            is_excused = name in may_decline and own.keys() == {"declined"}
            if own and own.keys() <= {"stopped", "declined"} and not is_excused:
                where = f"all graphs{SUBJECTS[subject]}"
                message = f"{name} settled 0 of {own.total()}, so it has shown nothing"
                self.findings.append(Finding(where, "silent", (name,), message, 0, [], None, None))

    def _method_lines(self) -> Iterator[str]:
        width = max(map(len, self.endings))
        for name in self.endings:
            parts = []
            for subject, words in SUBJECTS.items():
                if own := self._own_endings(name, subject):
                    counts = [f"{own.pop('settled', 0)} settled{words}"]
                    parts.append(", ".join(counts + [f"{c} {e}" for e, c in own.most_common()]))
            why = f" ({self._first_refusals[name]})" if name in self._first_refusals else ""
            yield f"{name:<{width}}  {'; '.join(parts) or 'never needed'}{why}"
        unneeded = max(
            sum(self._unneeded[m, subject] for subject in SUBJECTS) for m in self.endings
        )
        if unneeded:
            yield f"{unneeded} more needed no method, such as those without an out-branching"
        if self.certified:
            yield f"{self.certified} certificate{'s' * (self.certified > 1)} verified"

    def _verdict(self) -> str:
        graphs = f"{self.graph_count} graph{'s' * (self.graph_count != 1)}"
        start = "interrupted: " * self.interrupted
        if self.findings:
            return f"{start}{len(self.findings)} fault{'s' * (len(self.findings) > 1)} on {graphs}"
        if not self.compared:
            return f"{start}nothing was compared: no graph was answered by two methods"
        lone = self.graph_count - self.compared
        return f"{start}no disagreement on {graphs}" + f" ({lone} not compared)" * (lone > 0)
