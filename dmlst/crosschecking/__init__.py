"""`crosscheck`: the same questions put to several solvers, whose answers must fit together."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from dmlst.bench.rewriting import renumbered
from dmlst.bench.solvers import Solver, check_present, outside_solver
from dmlst.crosschecking import findings, trials
from dmlst.crosschecking.attempts import Contestant, Terms, attempt_all, faults, takes
from dmlst.crosschecking.report import Finding, Report
from dmlst.crosschecking.trials import Trial
from dmlst.errors import InputError
from dmlst.methods import Method, check_supports, find_method, method_names
from dmlst.question import Question, pose

__all__ = ["Finding", "Report", "crosscheck"]


def crosscheck(
    graphs: Iterable[Any] | Mapping[str, Any] | None = None,
    methods: Iterable[str | Method] | None = None,
    *,
    count: int = 100,
    seed: int = 0,
    max_vertices: int = 16,
    commands: Mapping[str, str] | None = None,
    root: Hashable | None = None,
    at_least: int | None = None,
    cost: Any = None,
    required: Iterable[Hashable] = (),
    forbidden: Iterable[Hashable] = (),
    optional: Iterable[Hashable] = (),
    gateways: Iterable[Hashable] = (),
    senders: Iterable[Hashable] = (),
    hops: int | None = None,
    survive: bool = False,
    reachable: bool = False,
    undirected: bool = False,
    certify: bool | None = None,
    time_limit: float = 10.0,
    save_to: str | os.PathLike[str] | None = None,
    progress: Callable[[Report], object] | None = None,
) -> Report:
    """Runs the methods on each graph, checks every tree, and matches counts and bounds.

    No tree may have more leaves than any method's upper bound, so stopped runs count too. A
    method that crashes is reported, and the rest go on; so is one that settles nothing. The
    first graph that shows each fault is shrunk to a minimal one.

    Parameters
    ----------
    graphs
        Graphs as `solve` takes them, or a mapping from names to graphs. By default, `count`
        graphs of up to `max_vertices` vertices are generated from `seed`, some with a fixed
        root, a number of leaves to reach, or no out-branching. Some are asked again with costs,
        and as plans, of the methods that support that, if there are two.
    methods
        Two or more names or functions; by default all that are installed.
    commands
        Outside programs by name, each as for `dmlst bench --command`. They count as methods.
    root, at_least, cost, required, forbidden, optional, gateways, senders, hops, survive, reachable
        As for `solve`; only with `graphs`.
    undirected
        Take every arc as an edge, in generated graphs too.
    certify
        Whether to write and verify the engine's certificates. By default, on generated graphs.
    time_limit
        Seconds for each run.
    save_to
        A folder for the shrunk graphs. By default nothing is written.
    progress
        Called with the report so far after each graph.

    Raises
    ------
    InputError
        If a graph or an argument cannot be used.

    Examples
    --------
    >>> report = crosscheck(methods=["brute-force", "maxsat"], count=5)
    >>> assert report.ok, report.summary()
    """
    _check_numbers(count, seed, max_vertices, at_least, time_limit)
    found = _find_contestants(method_names() if methods is None else methods, commands or {})
    sets = {"required": required, "forbidden": forbidden, "optional": optional}
    sets |= {"gateways": gateways, "senders": senders}
    asked = {"root": root, "cost": cost, "hops": hops, "survive": survive or None}
    asked |= {"reachable": reachable or None} | {name: _lasting(sets[name]) for name in sets}
    asked = {name: value for name, value in asked.items() if value is not None}
    if graphs is not None:
        groups = _given(graphs, at_least, undirected, asked, {} if methods is None else found)
    elif at_least is None and not asked:
        is_plain = any(isinstance(c, Solver) and not c.takes_any_question for c in found.values())
        groups = trials.generated(count, seed, max_vertices, undirected, is_plain)
    else:
        raise InputError("a question of your own needs given graphs, not generated ones")
    folder = None if save_to is None else Path(save_to)
    if folder is not None and not folder.is_dir():
        raise InputError(f"cannot save graphs in {folder}: it is not a folder")
    is_certified = graphs is None if certify is None else certify
    terms = Terms(time_limit, certified=frozenset(["engine"] * is_certified))
    return examine(groups, found, terms, folder, progress, may_decline=methods is None)


def examine(
    groups: Iterable[Sequence[Trial]],
    contestants: Mapping[str, Contestant],
    terms: Terms,
    folder: Path | None = None,
    progress: Callable[[Report], object] | None = None,
    may_decline: bool = False,
) -> Report:
    """Each group holds the trials on one graph. With `may_decline`, a method may decline all."""
    report = Report(contestants)
    try:
        for group in groups:
            for trial in group:
                able = {name: c for name, c in contestants.items() if takes(c, trial.question)}
                if trial is group[0] or len(able) > 1:
                    _try(trial, able, terms, folder, report, is_new_graph=trial is group[0])
            if progress is not None:
                progress(report)
    except KeyboardInterrupt:
        report.interrupted = True
    else:
        methods = [name for name, each in contestants.items() if not isinstance(each, Solver)]
        report._find_silent(may_decline=methods if may_decline else ())
    return report


def _try(
    trial: Trial,
    contestants: Mapping[str, Contestant],
    terms: Terms,
    folder: Path | None,
    report: Report,
    is_new_graph: bool,
) -> None:
    attempts = attempt_all(trial, contestants, terms)
    report._count(attempts, trial.subject, is_new_graph)
    for fault in faults(attempts, trial.known):
        seen = {(finding.kind, finding.methods[0]) for finding in report.findings}
        report.findings.append(findings.as_found(trial, fault))  # kept if Ctrl-C comes next
        if (fault.kind, fault.methods[0]) not in seen:
            smallest, is_minimal = findings.shrunk(trial, fault, contestants, terms)
            finding = findings.as_found(smallest, fault)._replace(is_minimal=is_minimal)
            if folder is not None:
                finding = findings.saved(finding, smallest, folder, contestants, terms)
            report.findings[-1] = finding


def _lasting(vertices: Any) -> Any:
    """A set of vertices that can be read for each graph, or None if it is empty."""
    return (vertices if isinstance(vertices, str) else list(vertices)) or None


def _given(
    graphs: Any,
    at_least: int | None,
    undirected: bool,
    asked: Mapping[str, Any],
    named: Mapping[str, Contestant],
) -> Iterator[list[Trial]]:
    """The methods that the caller has named must take the question."""
    if isinstance(graphs, str | os.PathLike | Question) or hasattr(graphs, "edges"):
        raise InputError("expected a list of graphs; dmlst.read_graph reads a file")
    numbered = ((f"graph {number}", graph) for number, graph in enumerate(graphs, 1))
    for name, given in graphs.items() if isinstance(graphs, Mapping) else numbered:
        try:
            question = pose(given, undirected=undirected, **asked)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if at_least is not None and question.needs_costs:
            raise InputError("a number of leaves cannot go with costs, required vertices or a plan")
        for method_name, each in named.items():
            if not isinstance(each, Solver):
                check_supports(method_name, each, question.parts)
        question = renumbered(question, question.graph.digraph.vertices)
        has_edges = undirected and question.graph.digraph.is_symmetric
        yield [Trial(str(name), question, at_least, undirected=has_edges)]


def _find_contestants(
    methods: Iterable[str | Method], commands: Mapping[str, str]
) -> dict[str, Contestant]:
    """A function is named `module:function`, which the command line understands."""
    found: dict[str, Contestant] = {}
    for method in methods.split(",") if isinstance(methods, str) else methods:
        if callable(method):
            name = f"{method.__module__}:{getattr(method, '__name__', type(method).__name__)}"
            while found.setdefault(name, method) is not method:
                name += "'"
        else:
            found[str(method).strip()] = find_method(str(method).strip())
    for name, command in commands.items():
        solver = outside_solver(f"{name}={command}")
        check_present(solver)
        if found.setdefault(solver.name, solver) is not solver:
            raise InputError(f"two solvers are called {solver.name!r}")
    if len(found) < 2:
        raise InputError("a cross-check needs two or more different methods")
    return found


def _check_numbers(count: Any, seed: Any, max_vertices: Any, at_least: Any, limit: Any) -> None:
    for what, value, least in [
        ("count", count, 1),
        ("seed", seed, 0),
        ("most vertices", max_vertices, 3),
        ("leaves asked for", 0 if at_least is None else at_least, 0),
    ]:
        if not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"the {what} must be a whole number from {least}, not {value!r}")
    if not (isinstance(limit, Real) and float(limit) > 0):
        raise InputError(f"the time limit must be more than 0 seconds, not {limit!r}")
