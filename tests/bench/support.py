import shlex
import subprocess
import sys
import time
from pathlib import Path

import psutil

from dmlst.bench.results import Run
from dmlst.cli import main

FAULTY = Path(__file__).with_name("faulty.py")
FORK = "4 4\n1 2\n1 3\n1 4\n2 3\n"
DMLST = [sys.executable, "-c", "import sys, dmlst.cli; sys.exit(dmlst.cli.main())"]


def bench(*words):
    return main(["bench", *map(str, words)])


def start_bench(*words, **options):
    return subprocess.Popen([*DMLST, "bench", *map(str, words)], **options)


def command(kind, rest=""):
    return f"--command={kind}={shlex.join([sys.executable, '-S', str(FAULTY), kind])} {rest}"


def write_forks(folder, names):
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        (folder / f"{name}.txt").write_text(FORK)
    return folder


def wait_until(condition, seconds=60):
    give_up = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < give_up, "waited in vain"
        time.sleep(0.02)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def starts(gates):
    """The instance and process of each run of the command `gated`."""
    log = gates / "started"
    lines = log.read_text().splitlines() if log.exists() else []
    return [(name, int(pid)) for name, pid in map(str.split, lines)]


def row(instance="g", method="m", seconds=1.0, **changes):
    """A run with a checked optimum of 7 leaves, under a limit of 10 s."""
    fields = {
        "instance": instance,
        "sha256": instance.encode().hex(),
        "undirected": False,
        "vertices": 10,
        "arcs": 20,
        "method": method,
        "time_limit": 10.0,
        "memory_limit_mib": 4096,
        "threads": 1,
        "seed": 1,
        "numbering": 1,
        "status": "optimal",
        "leaves": 7,
        "upper_bound": 7,
        "tree": "checked",
        "seconds": seconds,
        "wall_seconds": 2.0,
        "cpu_seconds": 1.5,
        "peak_memory_mib": 20.0,
        "strays": 0,
        "versions": "dmlst 0.1.0",
        "machine": "a machine",
        "command": "dmlst bench sets",
        "finished": "2026-01-02T03:04:05Z",
    }
    fields |= dict.fromkeys(["nodes", "known_at_least", "known_at_most", "cost", "cost_bound"])
    fields |= dict.fromkeys(["known_cost_at_least", "known_cost_at_most", "solve_cpu_seconds"])
    fields |= dict.fromkeys(["costs", "question", "digest", "detail", "flag", "worker"], "")
    return Run(**fields | changes)


def stopped(instance, method, leaves=6, upper_bound=8, **changes):
    fields = {"status": "feasible", "leaves": leaves, "upper_bound": upper_bound} | changes
    return row(instance, method, 10.0, **fields)
