"""From a fault to a finding: shrunk, saved, and with the command that shows it again."""

import hashlib
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dmlst.bench.rewriting import FLAGS, pajek_text, spelled_out
from dmlst.bench.solvers import Solver
from dmlst.crosschecking.attempts import Contestant, Symptom, Terms, attempt_all, faults, takes
from dmlst.crosschecking.report import Finding
from dmlst.crosschecking.shrinking import shrink
from dmlst.crosschecking.trials import Trial
from dmlst.errors import InputError
from dmlst.runtime.atomic import atomic_write
from dmlst.units import Units

SHRINKING_SECONDS = 60.0


def as_found(trial: Trial, fault: Symptom) -> Finding:
    question, costs = trial.question, trial.question.costs
    graph, root = question.graph.digraph, None if question.root is None else question.root + 1
    arcs = [(u + 1, v + 1) for u, v in graph.arcs()]
    sets: dict[str, Any] = {name: tuple(v + 1 for v in getattr(question, name)) for name in FLAGS}
    return Finding(trial.name, *fault, graph.vertex_count, arcs, root, trial.at_least)._replace(
        costs=None if costs is None else tuple(map(Units(costs.decimals).amount, costs.values)),
        hops=question.hops,
        survive=question.survive,
        reachable=question.reachable,
        **sets,
    )


def shrunk(
    trial: Trial, fault: Symptom, contestants: Mapping[str, Contestant], terms: Terms
) -> tuple[Trial, bool]:
    """The smallest trial found that shows the fault, and whether it is minimal."""
    involved = {name: contestants[name] for name in fault.methods if name in contestants}

    def still_fails(smaller: Trial) -> bool:
        return any(f.kind == fault.kind for f in faults(attempt_all(smaller, involved, terms)))

    # A fault that needs the generator's knowledge, or that comes and goes, stays as it is.
    if fault.kind == "hung" or not still_fails(trial):
        return trial, False
    return shrink(trial, still_fails, SHRINKING_SECONDS)


def saved(
    finding: Finding,
    trial: Trial,
    folder: Path,
    contestants: Mapping[str, Contestant],
    terms: Terms,
) -> Finding:
    """The file is named after its content and question, so that it replaces no other."""
    data = pajek_text(trial.question.graph.digraph)
    digest = hashlib.sha256(data + trial.question.digest().encode()).hexdigest()
    path = folder / f"crosscheck-{digest[:10]}.net"
    asked, files = spelled_out(trial.question, path.absolute())
    try:
        for name, content in ({path: data} | files).items():
            with atomic_write(name) as file:
                file.write(content)
    except InputError as error:  # the finding matters more than its file
        return finding._replace(message=f"{finding.message} ({error})")
    able = [name for name, each in contestants.items() if takes(each, trial.question)]
    names = list(dict.fromkeys(name for name in (*finding.methods, *able) if name in able))
    words = ["dmlst", "crosscheck", str(path.absolute()), "--time-limit", f"{terms.seconds:g}"]
    words += _naming({name: contestants[name] for name in names[: max(2, len(finding.methods))]})
    words += asked + ["--undirected"] * trial.undirected
    words += [] if trial.at_least is None else ["--at-least", str(trial.at_least)]
    words += ["--certify"] * (not terms.certified.isdisjoint(finding.methods))
    return finding._replace(path=path, command=shlex.join(words))


def _naming(contestants: Mapping[str, Contestant]) -> list[str]:
    methods = [name for name, each in contestants.items() if not isinstance(each, Solver)]
    words = ["--methods", ",".join(methods)] if methods else []
    for name, each in contestants.items():
        if isinstance(each, Solver):
            words += ["--command", f"{name}={shlex.join(each.command)}"]
    return words
