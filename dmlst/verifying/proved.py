"""Has a certificate checked by the program of `proved/`, whose soundness is proved in Lean."""

import os
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

from certify.budget import Budget
from certify.certificate import Claim, check
from certify.report import describe
from certify.statement import Inspector
from certify.tree import Rejected
from dmlst.errors import InputError

PROGRAM = "dmlst-proved"
ACCEPTED, REJECTED = 0, 1


def find_program() -> str:
    """It is where DMLST_PROVED says, or else beside the `dmlst` command or on the PATH."""
    scripts = sysconfig.get_path("scripts")
    program = (
        os.environ.get("DMLST_PROVED")
        or shutil.which(PROGRAM, path=scripts)
        or shutil.which(PROGRAM)
    )
    if program is None:
        raise InputError(
            f"the proved checker is not built; in the folder of dmlst's sources, run:"
            f" proved/build {shlex.quote(scripts)}"
        )
    return program


def check_proved(path: Path, inspector: Inspector, budget: Budget) -> Claim:
    """Like `certify`'s check, which here reads all but the proof, for the inspector to see.

    Both must word the claim alike, hashes included. So they have read the same question.
    """
    program = find_program()
    with path.open("rb") as file:
        claim = check(file, inspector=inspector, budget=budget, skips_proof=True)
    limits = [] if budget.is_limited else ["--no-limits"]
    try:
        run = subprocess.run(
            [program, *limits, path.resolve()], capture_output=True, text=True, check=False
        )
    except OSError as error:
        raise InputError(f"cannot run {program}: {error.strerror}") from error
    if run.returncode == REJECTED and run.stdout:
        raise Rejected(run.stdout.strip().removeprefix("rejected: "))
    if run.returncode != ACCEPTED:
        complaint = " ".join(run.stderr.split()) or f"it ended with status {run.returncode}"
        raise InputError(f"the proved checker gave no verdict: {complaint}")
    if run.stdout.splitlines() != describe(claim).splitlines():
        raise InputError(
            f"{program} has read another claim than dmlst, so there is no verdict;"
            " build it again from this version's sources"
        )
    return claim
