import os
import re
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

from dmlst.runtime.processes import Account, Allowance, Command, Lost, launching, running
from tests.baselines.helpers import eventually, is_alive

SLEEP = [sys.executable, "-S", "-c", "import time; time.sleep(60)"]
PARENT = """
import os, sys, time
from pathlib import Path
from dmlst.runtime.processes import launching, running
from tests.runtime.processes.test_running import hold_the_interpreter

launching.CAN_FORK = sys.argv[1] == "fork"
with running(hold_the_interpreter, scratch=Path(sys.argv[2])) as messages:
    print(*messages.get(), flush=True)
    time.sleep(60)
"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs what only Linux offers")


@pytest.fixture(params=[pytest.param("fork", marks=linux_only), "spawn"])
def way(request, monkeypatch):
    monkeypatch.setattr(launching, "CAN_FORK", request.param == "fork")
    return request.param


def hold_the_interpreter(send):
    """As a SAT solver does: no other thread of this process gets a turn."""
    send([os.getpid(), subprocess.Popen(SLEEP, start_new_session=True).pid])
    re.match("(a|aa)*b", "a" * 42)


def count_and_exit(count, send):
    for number in range(count):
        send([number] * 50_000)  # more than a pipe holds
    os._exit(7)


def all_end(pids):
    return eventually(lambda: not any(map(is_alive_pid, pids)))


def is_alive_pid(pid):
    try:
        return is_alive(psutil.Process(pid))
    except psutil.NoSuchProcess:
        return False


def test_all_messages_come_before_the_account(way):
    with running(partial(count_and_exit, 3)) as messages:
        *sent, account = (messages.get(timeout=60) for _ in range(4))
    assert sent == [[number] * 50_000 for number in range(3)]
    assert (account.ended_by, account.exit_status) == (None, 7)


def test_the_end_of_the_block_ends_all_that_was_started(way):
    with running(hold_the_interpreter) as messages:
        pids = messages.get(timeout=60)
    assert not any(map(is_alive_pid, pids))


@pytest.mark.parametrize("stop", ["terminate", "kill"])
def test_nothing_outlives_the_parent(way, stop, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    words = [sys.executable, "-c", PARENT, way, scratch]
    with subprocess.Popen(words, stdout=subprocess.PIPE, cwd=Path(__file__).parents[3]) as parent:
        pids = list(map(int, parent.stdout.readline().split()))
        getattr(parent, stop)()
    assert len(pids) == 2 and all_end(pids)
    assert eventually(lambda: not scratch.exists())


@linux_only
@pytest.mark.parametrize("stop", [signal.SIGTERM, 9])
def test_a_job_does_not_outlive_its_warden(stop):
    with running(lambda send: (send((os.getppid(), os.getpid())), time.sleep(60))) as messages:
        warden, job = messages.get(timeout=60)
        os.kill(warden, stop)
        assert isinstance(messages.get(timeout=60), Lost)
        assert all_end([job])


def test_a_command_is_held_to_its_time(tmp_path):
    with running(Command(SLEEP, tmp_path, dict(os.environ)), Allowance(0.05)) as messages:
        account = messages.get(timeout=60)
    assert isinstance(account, Account) and account.ended_by == "time"


def test_a_program_that_cannot_start_gives_its_error(tmp_path):
    with running(Command([str(tmp_path / "absent")], tmp_path, {})) as messages:
        assert isinstance(messages.get(timeout=60), FileNotFoundError)
