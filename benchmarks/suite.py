"""Runs our methods and four peer models on the suite, and writes the performance page.

INSTANCES holds suite.txt, expected.csv and the folders `generated` (directed), `ieee`, `lucena`
and `unit-disk` (undirected). Further options, such as --rerun and --report-methods, go to
`dmlst bench`. A later call adds to the results, and the page covers all that they hold.
"""

import argparse
import re
import shlex
import sys
from pathlib import Path

from dmlst.atomic import atomic_write
from dmlst.bench.report.writing import folder_of
from dmlst.bench.results import read_results
from dmlst.cli import Parser, bench
from dmlst.cli.status import ExitStatus
from dmlst.errors import InputError

HERE = Path(__file__).resolve().parent
OUR_METHODS = "engine,raible-fernau,memoized,simple,milp-flow,milp-cuts,sat,maxsat,brute-force"
PEERS = ("flow", "cuts", "cpsat", "maxsat")
UNDIRECTED_FOLDERS = ("ieee", "lucena", "unit-disk")
GRACE_SECONDS = "10"  # a peer's own limit leaves out its imports and the building of its model
BEGIN, END = "<!-- suite:begin -->", "<!-- suite:end -->"


def parse(argv: list[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = Parser(prog="benchmarks/suite.py", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("instances", metavar="INSTANCES", type=Path, help="the folder of the instance sets")
    add("script", metavar="PEERS", type=Path, help="the script of the peer models")
    add("--peer-python", metavar="PYTHON", default=sys.executable, help="runs that script")
    add("--methods", default=OUR_METHODS, help="ours to run, or 'none' (default: all)")
    add("--peers", default=",".join(PEERS), help="those to run, or 'none' (default: all)")
    add("--time-limit", metavar="S", default="20", help="default: %(default)s")
    add("--out", type=Path, default=HERE / "suite.csv", help="the results file")
    add("--report", type=Path, default=HERE.parent / "build/suite.html", help="the HTML page")
    add("--page", type=Path, default=HERE.parent / "docs/performance.md", help="the Markdown page")
    return parser.parse_known_args(argv)


def sweep_words(args: argparse.Namespace) -> list[str]:
    words = [str(args.instances / "suite.txt"), "--expected", str(args.instances / "expected.csv")]
    words += [f"--undirected-in={folder}" for folder in UNDIRECTED_FOLDERS]
    words += ["--grace", GRACE_SECONDS]
    if args.methods != "none":
        words += ["--methods", args.methods]
    for peer in [] if args.peers == "none" else args.peers.split(","):
        if peer not in PEERS:
            raise InputError(f"unknown peer {peer!r}; choose from {', '.join(PEERS)}")
        if not args.script.is_file():
            raise InputError(f"no such file: {args.script}")
        command = [args.peer_python, str(HERE / "peer.py"), str(args.script), peer]
        command += ["{file}", "{undirected}", "--time-limit", "{time_limit}"]
        words += [f"--command=peer-{peer}={shlex.join(command)}", f"--without-trees=peer-{peer}"]
    return words


def bench_arguments(args: argparse.Namespace, further: list[str]) -> argparse.Namespace:
    words = ["--out", str(args.out), "--report", str(args.report), "--time-limit", args.time_limit]
    if (args.methods, args.peers) != ("none", "none"):
        words += sweep_words(args)
    parser = Parser(prog="dmlst bench")
    bench.configure(parser)
    parsed = parser.parse_args(words + further)
    recorded = [run.method for run in read_results(args.out)] if args.out.exists() else []
    shown = parsed.report_methods or dict.fromkeys(parsed.without_trees + recorded)
    peers = [name for name in shown if name.startswith("peer-")]
    parsed.against = parsed.against or peers
    return parsed


def command_line(args: argparse.Namespace, further: list[str]) -> str:
    """The call, with names in place of this machine's paths."""
    words = ["python", "benchmarks/suite.py", "INSTANCES", "PEERS", "--peer-python", "PYTHON"]
    words += ["--methods", args.methods, "--peers", args.peers, "--time-limit", args.time_limit]
    return shlex.join(words + further)


def write_page(page: Path, report: Path) -> None:
    """Puts the report between the page's markers, and its plots in a folder of the page's name."""
    images = page.with_suffix("")
    images.mkdir(parents=True, exist_ok=True)
    for plot in [*report.glob("*.svg"), *report.glob("solved.png")]:
        with atomic_write(images / plot.name) as file:
            file.write(plot.read_bytes())
    body = (report / "report.md").read_text(encoding="utf-8")
    body = re.sub(r"^!\[.*\]\(", lambda link: f"{link[0]}{images.name}/", body, flags=re.M)
    sources = (HERE / "suite-sources.md").read_text(encoding="utf-8")
    old = page.read_text(encoding="utf-8") if page.exists() else "# Performance\n"
    before, _, rest = old.partition(BEGIN)
    after = rest.partition(END)[2] if END in rest else f"\n{rest}"
    with atomic_write(page) as file:
        file.write(f"{before.rstrip()}\n\n{BEGIN}\n\n{body}\n{sources}\n{END}{after}".encode())


def main(argv: list[str]) -> int:
    try:
        args, further = parse(argv)
        args.report.parent.mkdir(parents=True, exist_ok=True)
        status = bench.run(bench_arguments(args, further), command_line(args, further))
        if status != ExitStatus.STOPPED:
            write_page(args.page, folder_of(args.report))
            print(f"wrote {args.page}", file=sys.stderr)
    except (InputError, OSError) as error:
        print(f"suite: {error}", file=sys.stderr)
        return ExitStatus.BAD_INPUT
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
