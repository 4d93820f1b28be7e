"""One call of `dmlst bench`: the sweep, the matching and the report, in that order."""

import sys
import tempfile
from argparse import Namespace
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from dmlst.bench.executors import on_cluster, on_this_machine
from dmlst.bench.expected import Expected, read_expected
from dmlst.bench.instances import InstanceFile, find_instances
from dmlst.bench.matching import Contradiction, find_contradictions, flagged
from dmlst.bench.options import Asker, InstanceOptions
from dmlst.bench.progress import progress_bar, run_line
from dmlst.bench.recording import ResultsFile, open_results
from dmlst.bench.report.comparison import Selection, check_names, compare
from dmlst.bench.report.tables import summary
from dmlst.bench.results import Repeat, Run, latest, read_results
from dmlst.bench.running import RunLost
from dmlst.bench.solvers import Limits, Solver, check_present, parse_solvers
from dmlst.bench.sweep import Planned, carry_out, missing_runs
from dmlst.bench.text import counted, one_line
from dmlst.errors import InputError
from dmlst.runtime.atomic import check_writable


class Ending(NamedTuple):
    has_contradictions: bool
    is_complete: bool


def report_only(args: Namespace) -> Ending:
    _check_page(args)
    runs, findings = _matched(read_results(args.out), _expected(args, []))
    methods = args.report_methods or args.methods
    selection = Selection(args.time_limit, args.threads, None, methods, args.clock)
    return Ending(_report(args, runs, findings, selection), is_complete=True)


def sweep_and_report(
    args: Namespace, command_line: str, options: InstanceOptions, ask: Asker
) -> Ending:
    _check_page(args)
    check_writable(args.out)
    solvers = _solvers(args)
    repeats = [*map(Repeat._make, product(range(1, args.seeds + 1), range(1, args.numberings + 1)))]
    limits = Limits(args.time_limit, args.memory_limit, args.threads or 1, args.grace)
    with tempfile.TemporaryDirectory(prefix="dmlst-bench-") as scratch:
        instances = find_instances(
            args.paths, options, args.undirected_in, ask, Path(scratch), _warn
        )
        expected = _expected(args, instances)
        if args.numberings > 1:
            _check_renumbering(instances)
        with open_results(args.out) as results:
            names = {solver.name for solver in solvers} | {run.method for run in results.runs}
            check_names(args.report_methods + args.against, names)
            plan = missing_runs(instances, repeats, solvers, limits, results.runs, args.rerun)
            total = len(instances) * len(repeats) * len(solvers)
            if len(plan) < total:
                _warn(f"{args.out} holds {total - len(plan)} of the {counted(total, 'run')}")
            is_complete = not plan or _record(
                args, plan, ask, total, results, expected, command_line
            )
            results.refresh()
            runs, findings = _matched(results.runs, expected)
            results.replace(runs)
    if not is_complete:
        _warn("stopped; the same command does the runs that are missing")
        return Ending(has_contradictions=False, is_complete=False)
    keys = set(product((instance.key for instance in instances), repeats))
    selection = Selection(limits.seconds, limits.threads, keys, args.report_methods, args.clock)
    return Ending(_report(args, runs, findings, selection), is_complete=True)


def _record(
    args: Namespace,
    plan: Sequence[Planned],
    ask: Asker,
    total: int,
    results: ResultsFile,
    expected: Expected,
    command_line: str,
) -> bool:
    """Carries out the plan, and tells whether all of it was recorded."""
    place = on_cluster(args.scheduler) if args.scheduler else on_this_machine(args.jobs or 1)
    recorded = 0
    try:
        with place as executor, progress_bar(total - len(plan), total) as advance:
            if args.scheduler:
                _warn(f"running on the workers of {args.scheduler}, as they become free")
            for run in carry_out(plan, executor, ask):
                if isinstance(run, RunLost):
                    advance(str(run))
                else:
                    results.append(*expected.apply([run._replace(command=one_line(command_line))]))
                    recorded += 1
                    advance(run_line(run))
    except RunLost as error:
        _warn(str(error))
    except KeyboardInterrupt:
        pass
    return recorded == len(plan)


def _matched(runs: Sequence[Run], expected: Expected) -> tuple[list[Run], list[Contradiction]]:
    runs = expected.apply(runs)
    findings = find_contradictions(runs)
    return flagged(runs, findings), findings


def _report(
    args: Namespace, runs: Sequence[Run], findings: Sequence[Contradiction], selection: Selection
) -> bool:
    """Prints the ranking and writes the report; tells whether they hold a contradiction."""
    comparison = compare(latest(runs), findings, selection)
    check_names(args.against, {run.method for run in runs})
    for finding in findings:
        _warn(str(finding))
    if args.report:
        from dmlst.bench.report.writing import folder_of, write_report  # loads Matplotlib

        write_report(comparison, args.report, args.against)
        _warn(f"wrote {args.report} and {folder_of(args.report)}/")
    print(summary(comparison).plain(), *comparison.notes, sep="\n")
    return bool(comparison.findings)


def _solvers(args: Namespace) -> list[Solver]:
    solvers = parse_solvers(args.methods, args.command, args.without_trees)
    for name in args.rerun:
        if name not in [solver.name for solver in solvers]:
            raise InputError(f"--rerun names {name!r}, which is not in this sweep")
    if not args.scheduler:
        for solver in solvers:
            check_present(solver)
    return solvers


def _expected(args: Namespace, instances: Sequence[InstanceFile]) -> Expected:
    if not args.expected:
        return Expected({})
    keys = [instance.key for instance in instances]
    expected = read_expected(args.expected, {bool(key.costs) for key in keys})
    if unknown := [k for k in keys if not expected.find(k.name, k.question, bool(k.costs))]:
        first = f"{unknown[0].name} {unknown[0].question}".rstrip()
        _warn(f"no known value for {counted(len(unknown), 'instance')}, such as {first}")
    return expected


def _check_renumbering(instances: Sequence[InstanceFile]) -> None:
    for instance in instances:
        flags = {option[0] for option in instance.options}
        if "--reachable" in flags and flags.isdisjoint(["--root", "--gateway", "--sender"]):
            raise InputError(
                "--numberings with --reachable needs a root, gateways or senders:"
                " between parts of one size, the numbering chooses"
            )


def _check_page(args: Namespace) -> None:
    if args.report:
        check_writable(args.report)
        inputs = [Path(path).resolve() for path in (args.out, args.expected, *args.paths) if path]
        if args.report.resolve() in inputs:
            raise InputError(f"the report would overwrite {args.report}, which is an input")


def _warn(message: str) -> None:
    print(f"dmlst: {one_line(message)}", file=sys.stderr)
