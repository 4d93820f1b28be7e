"""Solvers that misbehave: methods, and `python faulty.py KIND FILE` as a command on `FORK`."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

BEST = {"root": 1, "arcs": [[1, 2], [1, 3], [1, 4]], "leaf_count": 3, "upper_bound": 3}
POOR = {"root": 1, "arcs": [[1, 2], [2, 3], [1, 4]], "leaf_count": 2, "upper_bound": 2}
SLEEP = [sys.executable, "-c", "import time; time.sleep(60)"]


def say(tree=BEST, **changes):
    print(json.dumps({"status": "optimal", "seconds": 0.001, **tree, **changes}))


def note_pid(pid):
    with Path(os.environ["PID_FILE"]).open("a") as file:
        print(pid, file=file)


def eat(_task=None):
    held = []
    for _ in range(100):  # 1 GB at most, should the limit fail
        held.append(b"x" * 10_000_000)
        time.sleep(0.005)


def hang(_task=None):
    note_pid(os.getpid())
    time.sleep(60)


def leave_children():
    note_pid(subprocess.Popen(SLEEP).pid)
    note_pid(subprocess.Popen(SLEEP, start_new_session=True).pid)
    say()


def gated(file):
    """Notes each start, and waits for as long as the instance's gate file exists."""
    name = Path(file).stem
    with Path(os.environ["GATES"], "started").open("a") as log:
        print(name, os.getpid(), file=log)
    give_up = time.monotonic() + 60
    while Path(os.environ["GATES"], name).exists() and time.monotonic() < give_up:
        time.sleep(0.02)
    say()


def raises(_task):
    raise ZeroDivisionError("the method's own fault")


def cannot_allocate(_task):
    raise MemoryError


def refuses(_task):
    from dmlst import InputError

    raise InputError("too large for me")


def returns_nothing(_task):
    return None


def false_relays(_task):
    from dmlst import Outcome

    return Outcome([3], 3)


def chatty(task):
    from dmlst import Outcome

    print("{ not JSON")
    return Outcome([0], 3, nodes=task.threads * 10 + int(os.environ["OMP_NUM_THREADS"]))


COMMANDS = {
    "honest": lambda _: (print("a banner"), say(version="honest 2.0")),
    "hang": hang,
    "segfault": lambda _: os.kill(os.getpid(), 11),
    "exit": lambda _: sys.exit("no licence"),
    "eat": eat,
    "child-eats": lambda file: subprocess.run([sys.executable, __file__, "eat", file]),
    "rubbish": lambda _: os.write(1, b"\xff\x00\x1b[2J rubbish"),
    "children": lambda _: leave_children(),
    "false-tree": lambda _: say(arcs=[[1, 2], [1, 3], [4, 1]]),
    "false-bound": lambda _: say(POOR),
    "no-tree": lambda _: say(root=None, arcs=None),
    "arguments": lambda _: say(version=json.dumps([Path(word).name for word in sys.argv[2:]])),
    "gated": gated,
}

if __name__ == "__main__":
    COMMANDS[sys.argv[1]](sys.argv[2])
