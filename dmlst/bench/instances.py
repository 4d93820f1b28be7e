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
from dmlst.bench.options import COST, UNDIRECTED, Asker, InstanceOptions
from dmlst.bench.results import InstanceKey
from dmlst.bench.text import one_line
from dmlst.errors import InputError
from dmlst.inputs.many import codes_in, holds_many
from dmlst.question import Question

LIST_SUFFIXES = (".list", ".lst")
NOT_A_GRAPH_NAME = re.compile(r"(readme|licen[cs]e|copying)(\..*)?|.*\.(md|html|pdf|py)", re.I)
NOT_A_GRAPH_START = re.compile(
    rb"\W*(instance\W+(question\W+)?(cost_)?at_least|format\W+instance)\W"
)
NAUTY_SUFFIXES = {":": "s6", "&": "d6"}
HEAD_BYTES = 8192


class InstanceFile(NamedTuple):
    key: InstanceKey
    path: Path
    options: InstanceOptions


class Found(NamedTuple):
    path: Path
    options: InstanceOptions
    is_optional: bool = False  # met in a folder, where not every file need be a graph


def find_instances(
    specs: Sequence[str],
    options: InstanceOptions,
    undirected_in: Sequence[str],
    ask: Asker,
    scratch: Path,
    warn: Callable[[str], object],
) -> list[InstanceFile]:
    """Every instance once, each read to see that it can be. Those that are made go to `scratch`."""
    found = [file for spec in specs for file in _expand(spec, Path(), options, scratch, ())]
    for pattern in undirected_in:
        if not any(_lies_in(file.path, pattern) for file in found):
            raise InputError(f"--undirected-in {pattern} matches no instance")
    readable: dict[tuple[Path, InstanceOptions], InstanceKey] = {}
    for file in found:
        is_marked = any(_lies_in(file.path, pattern) for pattern in undirected_in)
        own = file.options.plus(InstanceOptions.of([UNDIRECTED] * is_marked))
        for path in _one_file_a_graph(file.path, scratch):
            try:
                readable[path, own] = key_of(path, own, ask(path, own).question)
            except InputError as error:
                if not file.is_optional and path == file.path:
                    raise
                warn(f"skipped {path.name}: {error}")
    if not readable:
        raise InputError(f"no instance in {', '.join(specs)}")
    names = _names({path for path, _ in readable})
    return [
        InstanceFile(key._replace(name=names[path]), path, own)
        for (path, own), key in readable.items()
    ]


def key_of(path: Path, options: InstanceOptions, question: Question) -> InstanceKey:
    """The digest tells questions apart whose options are alike, but name files that differ."""
    if question.costs is not None and question.costs.rounding:  # a rival would not round
        raise InputError(f"{path.name}: the costs have too many digits to be compared exactly")
    costs = options.value(COST) or kind_of_costs(question)
    digest = options.question and f"{question.graph_digest()[:8]}:{question.digest()[:8]}"
    sha256 = hashlib.sha256(read_bytes(path)).hexdigest()
    asked = one_line(options.question)
    return InstanceKey(path.name, sha256, options.undirected, costs, asked, digest)


def kind_of_costs(question: Question) -> str:
    """The column `costs` where no attribute holds them."""
    return "(table)" if question.costs else "(unit)" if question.needs_costs else ""


def _one_file_a_graph(path: Path, scratch: Path) -> Iterator[Path]:
    """A file of many graphs becomes a folder of that name, with a file named after each line."""
    if not holds_many(path):
        yield path
        return
    folder = scratch.joinpath("lines", *path.parts[1:])
    folder.mkdir(parents=True, exist_ok=True)
    for line, code in codes_in(path):
        file = folder / f"{line}.{NAUTY_SUFFIXES.get(code[0], 'g6')}"
        file.write_text(f"{code}\n", encoding="latin-1")
        yield file


def read_bytes(path: Path, most: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _expand(
    spec: str, base: Path, options: InstanceOptions, scratch: Path, open_lists: tuple[Path, ...]
) -> Iterator[Found]:
    path = Path(os.path.normpath((base / spec).absolute()))
    if spec.startswith(families.PREFIX):
        (scratch / "generate").mkdir(exist_ok=True)
        for name, content in families.generated_files(spec):
            (scratch / "generate" / name).write_bytes(content)
            yield Found(scratch / "generate" / name, options)
    elif os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long
        yield from (Found(file, options, True) for file in _graph_files(path))
    elif not os.path.isfile(path):  # noqa: PTH113
        where = f", listed in {open_lists[-1].name}" if open_lists else ""
        raise InputError(f"no such file or folder: {one_line(spec)}{where}")
    elif not _is_list(path):
        yield Found(path, options)
    elif path.resolve() in open_lists:
        raise InputError(f"the list {path} includes itself")
    else:
        lists = (*open_lists, path.resolve())
        for entry, words in _entries(read_bytes(path)):
            yield from _expand(
                entry, path.parent, options.plus(InstanceOptions.of(words)), scratch, lists
            )


def _graph_files(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if is_hidden or not path.is_file() or NOT_A_GRAPH_NAME.fullmatch(path.name):
            continue
        if not (NOT_A_GRAPH_START.match(read_bytes(path, HEAD_BYTES)) or _is_list(path)):
            yield path


def _entries(content: bytes) -> Iterator[tuple[str, str]]:
    """Each line's path, and the options after it."""
    for line in map(str.strip, os.fsdecode(content).removeprefix("\ufeff").splitlines()):
        if line and not line.startswith("#"):
            entry = re.sub(r"\s+--[a-z].*", "", line)
            yield entry, line.removeprefix(entry)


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
