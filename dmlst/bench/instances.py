"""Finding the instances that files, folders, list files and generated families stand for."""

import hashlib
import itertools
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path, PurePath
from typing import NamedTuple

from dmlst.bench import families
from dmlst.bench.results import InstanceKey
from dmlst.bench.text import one_line
from dmlst.errors import InputError
from dmlst.inputs import read_file
from dmlst.question import Question, pose

LIST_SUFFIXES = (".list", ".lst")
NOT_A_GRAPH_NAME = re.compile(r"(readme|licen[cs]e|copying)(\..*)?|.*\.(md|html|pdf|py)", re.I)
NOT_A_GRAPH_START = re.compile(rb"\W*(instance\W+(cost_)?at_least|format\W+instance)\W")
HEAD_BYTES = 8192


class Instance(NamedTuple):
    name: str
    path: Path
    undirected: bool
    sha256: str
    costs: str = ""  # the vertex attribute that holds them

    @property
    def key(self) -> InstanceKey:
        return InstanceKey(self.name, self.sha256, self.undirected, self.costs)


class Found(NamedTuple):
    path: Path
    undirected: bool
    is_optional: bool = False  # met in a folder, where not every file need be a graph


def find_instances(
    specs: Sequence[str],
    undirected: bool,
    undirected_in: Sequence[str],
    scratch: Path,
    warn: Callable[[str], object],
    costs: str = "",
) -> list[Instance]:
    """Every instance once, each read to see that it can be. Generated ones go to `scratch`."""
    found = [f for spec in specs for f in _expand(spec, Path(), undirected, scratch, ())]
    for pattern in undirected_in:
        if not any(_lies_in(file.path, pattern) for file in found):
            raise InputError(f"--undirected-in {pattern} matches no instance")
    readable: dict[tuple[Path, bool], str] = {}
    for path, is_undirected, is_optional in found:
        is_undirected |= any(_lies_in(path, pattern) for pattern in undirected_in)
        try:
            question_in(path, is_undirected, costs)
            readable[path, is_undirected] = hashlib.sha256(read_bytes(path)).hexdigest()
        except InputError as error:
            if not is_optional:
                raise
            warn(f"skipped {path.name}: {error}")
    if not readable:
        raise InputError(f"no instance in {', '.join(specs)}")
    names = _names({path for path, _ in readable})
    return [
        Instance(names[path], path, kind, digest, costs)
        for (path, kind), digest in readable.items()
    ]


def question_in(path: Path, undirected: bool, costs: str) -> Question:
    graph = read_file(path, undirected=undirected).graph
    try:
        question = pose(graph, cost=costs or None)
        if question.costs is not None and question.costs.rounding:  # a rival would not round
            raise InputError("the costs have too many digits to be compared exactly")
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return question


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _expand(
    spec: str, base: Path, undirected: bool, scratch: Path, open_lists: tuple[Path, ...]
) -> Iterator[Found]:
    path = Path(os.path.normpath((base / spec).absolute()))
    if spec.startswith(families.PREFIX):
        (scratch / "generate").mkdir(exist_ok=True)
        for name, content in families.generated_files(spec):
            (scratch / "generate" / name).write_bytes(content)
            yield Found(scratch / "generate" / name, undirected)
    elif os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long
        yield from (Found(file, undirected, True) for file in _graph_files(path))
    elif not os.path.isfile(path):  # noqa: PTH113
        where = f", listed in {open_lists[-1].name}" if open_lists else ""
        raise InputError(f"no such file or folder: {one_line(spec)}{where}")
    elif not _is_list(path):
        yield Found(path, undirected)
    elif path.resolve() in open_lists:
        raise InputError(f"the list {path} includes itself")
    else:
        lists = (*open_lists, path.resolve())
        for entry, is_marked in _entries(read_bytes(path)):
            yield from _expand(entry, path.parent, undirected or is_marked, scratch, lists)


def _graph_files(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if is_hidden or not path.is_file() or NOT_A_GRAPH_NAME.fullmatch(path.name):
            continue
        if not (NOT_A_GRAPH_START.match(read_bytes(path, HEAD_BYTES)) or _is_list(path)):
            yield path


def _entries(content: bytes) -> Iterator[tuple[str, bool]]:
    for line in map(str.strip, os.fsdecode(content).removeprefix("\ufeff").splitlines()):
        if line and not line.startswith("#"):
            entry = re.sub(r"\s+--undirected$", "", line)
            yield entry, entry != line


def _is_list(path: Path) -> bool:
    """By its suffix, or because an early line names something that is there."""
    return path.suffix.lower() in LIST_SUFFIXES or any(
        entry.startswith(families.PREFIX)
        or (any(map(str.isalpha, entry)) and os.path.exists(path.parent / entry))  # noqa: PTH110
        for entry, _ in itertools.islice(_entries(read_bytes(path, HEAD_BYTES)), 20)
    )


def _lies_in(path: Path, pattern: str) -> bool:
    """Whether the pattern matches the end of the path, or of a folder above it."""
    wanted = PurePath(os.path.abspath(pattern) if ".." in pattern else pattern).parts  # noqa: PTH100
    ends = (place.parts[-len(wanted) :] for place in (path, *path.parents))
    return any(len(end) == len(wanted) and all(map(fnmatchcase, end, wanted)) for end in ends)


def _names(paths: set[Path]) -> dict[Path, str]:
    """`folder/file`, with more folders where two would be alike."""
    names: dict[Path, str] = {}
    for length in itertools.count(2):
        tails = {path: "/".join(path.parts[1:][-length:]) for path in paths}
        uses = Counter(tails.values())
        names |= {path: one_line(tail) for path, tail in tails.items() if uses[tail] == 1}
        paths = paths - names.keys()
        if not paths:
            break
    return names
