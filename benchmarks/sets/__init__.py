"""The sets of instances by name: made here, converted from clones, or found in a folder."""

import csv
import io
import os
import shlex
import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from benchmarks.sets import boards, plans, public, seeded
from benchmarks.sets.files import Files, with_random_costs
from dmlst import InputError
from dmlst.runtime.atomic import atomic_write

PLAN_SETS = [*plans.TOWN_SETS, *plans.BACKBONE_SETS]
NAMES = ["generated", "fields", "symmetric", "boards", "meshes", *public.SOURCES, *PLAN_SETS]
PUBLISHED_TABLE = "plans/published.csv"  # in the folder of DMLST_SHARED
DIRECTED = ("generated", "roads")
SUITE_SEED = 1
SUITE = {
    "generated": "*",
    "ieee": "ieee_57_bus rts96 ieee_118_bus ieee_300_bus",
    "lucena": "v50_d10 v70_d5 v70_d10 v100_d5 v100_d10 v100_d20 v100_d30 v120_d5 v120_d10"
    " v120_d20 v120_d30 v150_d5 v150_d30 v150_d50 v200_d30 v200_d50",
    "unit-disk": "n400_80_r60 n600_100_r80 n700_200_r70",
}


class Entry(NamedTuple):
    path: Path
    undirected: bool
    has_costs: bool
    asked: plans.Asked | None = None

    def options(self) -> list[str]:
        """How `dmlst` is to read the file, and what it is asked."""
        if self.asked is not None:
            return self.asked.options()
        return ["--undirected"] * self.undirected + ["--cost", "weight"] * self.has_costs


class Library(NamedTuple):
    """`made` takes the files that are made or converted. `folder` has a folder for each set."""

    made: Path
    folder: Path | None = None
    clones: Path | None = None
    seed: int = SUITE_SEED

    def find(self, wanted: str) -> list[Entry]:
        """The instances of `suite`, of a set, or of SET/PATTERN, which ignores extensions."""
        if wanted == "suite":
            return list(self._suite())
        name, _, pattern = wanted.partition("/")
        if not self.has(name):
            raise InputError(self._why_missing(name))
        pattern = pattern or "*"
        found = self._plans(name) if name in PLAN_SETS else self._whole(name, pattern)
        return _matching(found, pattern)

    def has(self, name: str) -> bool:
        if name in public.SOURCES and self.clones and public.clone_of(name, self.clones).is_dir():
            return True
        return self._is_in_folder(name) or (
            name in NAMES and name not in [*public.SOURCES, "meshes"]
        )

    def with_costs(self, entry: Entry) -> Entry:
        """The instance with seeded random costs, unless it has its own."""
        if entry.asked is not None:
            raise InputError("--random-costs is not for the sets of plans")
        if entry.has_costs:
            return entry
        folder, stem = entry.path.parent.name, _stem(entry.path)
        content = with_random_costs(entry.path, entry.undirected, f"{folder}/{stem}/{self.seed}")
        path = self._write(f"{folder}-costs-{self.seed}/{stem}.dimacs", content)
        return Entry(path, undirected=False, has_costs=True)

    def known_values(self, has_costs: bool) -> Path:
        """A file for `dmlst bench --expected`: the published optima, and those of the folder."""
        name = "expected-costs.csv" if has_costs else "expected.csv"
        ends = ["cost_at_least", "cost_at_most"] if has_costs else ["at_least", "at_most"]
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(["instance", *ends])
        if not has_costs:
            writer.writerows((board, leaves, leaves) for board, leaves in boards.most_leaves())
        if self.folder and (self.folder / name).is_file():
            rows = csv.DictReader((self.folder / name).read_text(encoding="utf-8").splitlines())
            writer.writerows([row[column] for column in ["instance", *ends]] for row in rows)
        return self._write(name, text.getvalue().encode())

    def known_plans(self, entries: list[Entry]) -> Path:
        """The same for the instances with plan parts."""
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(["instance", "question", "cost_at_least", "cost_at_most"])
        for path, _, _, asked in entries:
            if asked is not None and asked.known is not None:
                writer.writerow(
                    [path.relative_to(self.made), shlex.join(asked.options()), *asked.known]
                )
        return self._write("expected-plans.csv", text.getvalue().encode())

    def _plans(self, name: str) -> list[Entry]:
        """Each question gets a file of its own, which is named for it."""
        if name in plans.TOWN_SETS:
            folder = name if self.seed == SUITE_SEED else f"{name}-{self.seed}"
            towns = plans.towns(name, self.seed, SUITE_SEED)
            return [
                Entry(self._write(f"{folder}/{file}", content), True, True, asked)
                for file, content, asked in towns
            ]
        shared = os.environ.get("DMLST_SHARED")
        if not shared or not (table := Path(shared, PUBLISHED_TABLE)).is_file():
            raise InputError(f"{name} needs DMLST_SHARED to name a folder with {PUBLISHED_TABLE}")
        graphs = (
            self if self.folder or self.clones else self._replace(folder=Path(shared, "instances"))
        )
        entries = []
        for graph, asked in plans.backbones(name, table):
            (source,) = graphs.find(graph.partition(".")[0])
            path = self._write(
                f"{name}/{asked.named(_stem(source.path))}.txt", source.path.read_bytes()
            )
            entries.append(Entry(path, True, True, asked))
        return entries

    def _suite(self) -> Iterator[Entry]:
        for name, patterns in SUITE.items():
            if self.has(name):
                entries = self._whole(name)
                yield from (e for pattern in patterns.split() for e in _matching(entries, pattern))
            else:
                print(f"left out of the suite: {self._why_missing(name)}", file=sys.stderr)

    def _whole(self, name: str, pattern: str = "*") -> list[Entry]:
        is_reseeded = name in ("generated", "fields") and self.seed != SUITE_SEED
        if self.folder and self._is_in_folder(name) and not is_reseeded:
            paths = sorted(path for path in (self.folder / name).iterdir() if path.is_file())
        else:
            folder = f"{name}-{self.seed}" if is_reseeded else name
            files = self._files(name, pattern)
            paths = [self._write(f"{folder}/{file}", text) for file, text in files]
        return [Entry(path, name not in DIRECTED, name == "weighted") for path in paths]

    def _files(self, name: str, pattern: str) -> Files:
        if name in public.SOURCES:
            assert self.clones
            return public.from_clone(name, self.clones, name not in DIRECTED, pattern)
        if name in ("generated", "fields"):
            return (seeded.fields if name == "fields" else seeded.generated)(self.seed)
        return boards.symmetric() if name == "symmetric" else boards.boards()

    def _is_in_folder(self, name: str) -> bool:
        return name in NAMES and self.folder is not None and (self.folder / name).is_dir()

    def _why_missing(self, name: str) -> str:
        if name not in NAMES:
            return f"unknown set {name!r}; choose from suite, {', '.join(NAMES)}"
        if name == "meshes":
            return "meshes needs --instances"
        address = f"https://github.com/{public.SOURCES[name].repository}"
        return f"{name} needs --instances, or a clone of {address} in the folder of --clones"

    def _write(self, name: str, content: bytes) -> Path:
        path = self.made / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(path) as file:
            file.write(content)
        return path


def _matching(entries: list[Entry], pattern: str) -> list[Entry]:
    if not (found := [entry for entry in entries if fnmatchcase(_stem(entry.path), pattern)]):
        stems = ", ".join(_stem(entry.path) for entry in entries)
        raise InputError(f"no instance matches {pattern!r}; the set has {stems or 'none'}")
    return found


def _stem(path: Path) -> str:
    return path.name.partition(".")[0]
