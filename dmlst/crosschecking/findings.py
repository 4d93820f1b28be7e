"""From a fault to a finding: shrunk, saved, and with the command that shows it again."""

import hashlib
import shlex
from collections.abc import Mapping
from pathlib import Path

from dmlst.crosschecking.cases import Case
from dmlst.crosschecking.report import Finding
from dmlst.crosschecking.shrinking import shrink
from dmlst.crosschecking.trial import Fault, faults, run_all
from dmlst.errors import InputError
from dmlst.generators.draft import Draft
from dmlst.generators.writing import pajek
from dmlst.methods import Method
from dmlst.runtime.atomic import atomic_write

SHRINKING_SECONDS = 60.0


def as_found(case: Case, fault: Fault) -> Finding:
    arcs = [(u + 1, v + 1) for u, v in case.graph.arcs()]
    root = None if case.root is None else case.root + 1
    return Finding(case.name, *fault, case.graph.vertex_count, arcs, root, case.at_least)._replace(
        costs=case.costs,
        required=tuple(v + 1 for v in case.required),
        forbidden=tuple(v + 1 for v in case.forbidden),
    )


def shrunk(case: Case, fault: Fault, methods: Mapping[str, Method], time_limit: float) -> Finding:
    involved = {name: methods[name] for name in fault.methods if name in methods}

    def still_fails(smaller: Case) -> bool:
        return any(f.kind == fault.kind for f in faults(run_all(smaller, involved, time_limit)))

    # A fault that needs the generator's knowledge, or that comes and goes, stays as it is.
    if fault.kind == "hung" or not still_fails(case):
        return as_found(case, fault)
    smallest, is_minimal = shrink(case, still_fails, SHRINKING_SECONDS)
    return as_found(smallest, fault)._replace(is_minimal=is_minimal)


def saved(finding: Finding, folder: Path, methods: Mapping[str, Method], limit: float) -> Finding:
    """The file is named after its content, so that it replaces no other graph."""
    arcs = {(u - 1, v - 1) for u, v in finding.arcs}
    data = "".join(pajek(finding.vertex_count, Draft(arcs))).encode()
    costs = "".join(f"{v},{cost}\n" for v, cost in enumerate(finding.costs or (), 1)).encode()
    path = folder / f"crosscheck-{hashlib.sha256(data + costs).hexdigest()[:10]}.net"
    table = path.with_suffix(".csv")
    try:
        with atomic_write(path) as file:
            file.write(data)
        if costs:
            with atomic_write(table) as file:
                file.write(b"vertex,cost\n" + costs)
    except InputError as error:  # the finding matters more than its file
        return finding._replace(message=f"{finding.message} ({error})")
    names = list(dict.fromkeys(name for name in (*finding.methods, *methods) if name in methods))
    words = ["dmlst", "crosscheck", str(path.absolute()), "--time-limit", f"{limit:g}"]
    words += ["--methods", ",".join(names[: max(2, len(finding.methods))])]
    options = [
        ("--root", finding.root),
        ("--at-least", finding.at_least),
        ("--cost-table", table.absolute() if costs else None),
        *(("--require", v) for v in finding.required),
        *(("--forbid", v) for v in finding.forbidden),
    ]
    for flag, value in options:
        if value is not None:
            words += [flag, str(value)]
    return finding._replace(path=path, command=shlex.join(words))
