"""How the engine's cost and bound moved in each run: a file with one line of JSON a run."""

import json
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

FORMAT = 1
Key = tuple[str, float, int]
"""The hash of the instance's file with its question's digest, the time limit, and the threads."""


class Point(NamedTuple):
    seconds: float
    cost: float
    bound: float


def append_trace(path: Path, key: Key, points: list[Point]) -> None:
    line = json.dumps({"format": FORMAT, "run": key, "points": points}, separators=(",", ":"))
    with FileLock(path.with_name(f".{path.name}.lock")), path.open("a") as file:
        file.write(f"{line}\n")


def read_traces(path: Path) -> dict[Key, list[Point]]:
    """A later trace of a run replaces an earlier one."""
    records = map(json.loads, path.read_text().splitlines() if path.exists() else [])
    return {tuple(record["run"]): [Point(*p) for p in record["points"]] for record in records}
