"""Measures the engine and the peers on sets of instances, and writes a page of results.

Runs are added to benchmarks/results/NAME.csv, and the same command again does only what is
missing. The page docs/results/NAME.md covers all runs in that file.

examples:
  python -m benchmarks suite --clones ../clones --time-limit 20
  python -m benchmarks roads 'bobl/geometric*' --name maps --clones ../clones --peer-limit 20
  python -m benchmarks towns 'towns-survive/town_?00_*' --time-limit 20 --peers cuts,maxsat
"""

import argparse
import importlib.metadata
import io
import shlex
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from pathlib import Path

from benchmarks import sets
from benchmarks.measuring.standings import ENGINE, PEER_PREFIX
from benchmarks.measuring.traces import read_traces
from benchmarks.peers import PACKAGES, peers_for
from dmlst.bench.results import read_results
from dmlst.cli import Parser, bench
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError

PROJECT = Path(__file__).resolve().parents[1]
PROGRAM = "python -m benchmarks"
FOLDER_OPTIONS = ("--instances", "--clones", "--into")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = Parser(
        prog=PROGRAM,
        description=__doc__,
        allow_abbrev=False,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("sets", nargs="+", metavar="SET[/PATTERN]", help=f"suite, {', '.join(sets.NAMES)}")
    add("--clones", metavar="FOLDER", type=Path, help="holds clones of the public repositories")
    add("--instances", metavar="FOLDER", type=Path, help="holds a folder for each set")
    add("--random-costs", action="store_true", help="give each vertex a cost from 1 to 100")
    add("--seed", type=int, default=sets.SUITE_SEED, help="of `generated`, the towns and the costs")
    add("--methods", type=_names, default=[ENGINE], help="ours, or 'none' (default: engine)")
    add("--peers", type=_names, default=list(PACKAGES), help="default: all that fit; or 'none'")
    add("--time-limit", metavar="S", default="60", help="for our methods (default: 60)")
    add("--peer-limit", metavar="S", help="for the peers (default: the same)")
    add("--grace", metavar="S", default="10", help="a run is killed so long after (default: 10)")
    add("--threads", metavar="N", default="1", help="for our methods; a peer has one")
    add("--jobs", metavar="N", default="1", help="runs at a time")
    add("--rerun", action="store_true", help="repeat the runs that the results already hold")
    add("--name", help="of the results and the page (default: the first set)")
    add("--into", metavar="FOLDER", type=Path, help="write everything here, not in the project")
    args = parser.parse_args(argv)
    args.name = args.name or args.sets[0].partition("/")[0]
    args.out = (args.into or PROJECT / "benchmarks/results") / f"{args.name}.csv"
    args.traces = args.out.with_suffix(".jsonl").resolve()
    args.page = (args.into or PROJECT / "docs/results") / f"{args.name}.md"
    return args


def _names(text: str) -> list[str]:
    return [] if text == "none" else text.split(",")


def sweeps(
    args: argparse.Namespace, entries: list[sets.Entry]
) -> Iterator[tuple[list[sets.Entry], list[str]]]:
    """Instances of one kind, with the options of `dmlst bench` for our methods or for the peers."""
    groups = defaultdict(list)
    for entry in entries:
        asked = entry.asked
        parts = (asked.is_town, not asked.is_town, asked.hops, asked.survive) if asked else ()
        peers = tuple(peer for peer in args.peers if peer in peers_for(*parts))
        groups[entry.has_costs, asked is None, peers].append(entry)
    if args.methods:
        yield from ((group, _our_methods(args)) for group in groups.values())
    yield from ((group, _peers(args, peers)) for (*_, peers), group in groups.items() if peers)


def _our_methods(args: argparse.Namespace) -> list[str]:
    words = ["--time-limit", args.time_limit, "--threads", args.threads]
    if ENGINE in args.methods:
        traced = ["benchmarks.measuring.engine", f"--traces={args.traces}", "--threads={threads}"]
        words.append(_command(ENGINE, *traced))
    return [*words, f"--methods={','.join(args.methods)}", *_rerun(args, args.methods)]


def _peers(args: argparse.Namespace, peers: Sequence[str]) -> list[str]:
    names = [PEER_PREFIX + peer for peer in peers]
    words = ["--time-limit", args.peer_limit or args.time_limit]
    words += [_command(PEER_PREFIX + peer, "benchmarks.peers", peer) for peer in peers]
    return [*words, f"--without-trees={','.join(names)}", *_rerun(args, names)]


def _command(name: str, module: str, *words: str) -> str:
    question = ["{file}", "{question}", "--time-limit={time_limit}"]
    return f"--command={name}={shlex.join([sys.executable, '-m', module, *words, *question])}"


def _rerun(args: argparse.Namespace, names: Sequence[str]) -> list[str]:
    return [f"--rerun={','.join(names)}"] if args.rerun else []


def check_call(args: argparse.Namespace) -> None:
    for folder in (args.instances, args.clones):
        if folder and not folder.is_dir():
            raise InputError(f"no such folder: {folder}")
    for peer in args.peers:
        if peer not in PACKAGES:
            raise InputError(f"unknown peer {peer!r}; choose from {', '.join(PACKAGES)}")
        try:
            importlib.metadata.version(PACKAGES[peer])
        except importlib.metadata.PackageNotFoundError:
            raise InputError(f"{peer} needs {PACKAGES[peer]}: pip install -e '.[peers]'") from None


def measure(args: argparse.Namespace, command_line: str, scratch: Path) -> int:
    """Runs what is missing, and returns the worst exit status of `dmlst bench`."""
    library = sets.Library(scratch, args.instances, args.clones, args.seed)
    entries = [entry for wanted in args.sets for entry in library.find(wanted)]
    if args.random_costs:
        entries = [library.with_costs(entry) for entry in entries]
    parser = Parser(prog=PROGRAM)
    bench.configure(parser)
    worst = 0
    for group, solvers in sweeps(args, entries):
        listing = scratch / "instances.list"
        lines = [f"{entry.path.absolute()} {shlex.join(entry.options())}\n" for entry in group]
        listing.write_text("".join(lines), encoding="utf-8")
        first = group[0]
        known = library.known_plans(group) if first.asked else library.known_values(first.has_costs)
        words = [str(listing), f"--out={args.out}", f"--jobs={args.jobs}", *solvers]
        words += [f"--grace={args.grace}", f"--expected={known}"]
        with redirect_stdout(io.StringIO()):  # its ranking would cover only this group
            worst = max(worst, bench.run(parser.parse_args(words), command_line))
        if worst == ExitStatus.STOPPED:
            break
    return worst


def without_paths(argv: Sequence[str]) -> str:
    """The call as it is recorded, with a name in place of each folder."""
    words = [part for word in argv for part in word.split("=", 1)]
    for place, word in enumerate(words):
        if word in FOLDER_OPTIONS:
            words[place + 1] = word.removeprefix("--").upper()
    return f"{PROGRAM} {shlex.join(words)}"


def main(argv: Sequence[str]) -> int:
    from benchmarks.measuring.page import write_page  # loads Matplotlib

    try:
        args = parse(argv)
        check_call(args)
        args.out.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="dmlst-sets-") as scratch:
            status = measure(args, without_paths(argv), Path(scratch))
        if runs := read_results(args.out):
            print(write_page(args.page, runs, read_traces(args.traces)))
            print(f"wrote {args.out} and {args.page}", file=sys.stderr)
    except (InputError, OSError) as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return ExitStatus.BAD_INPUT
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
