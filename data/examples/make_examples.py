"""Writes the generated examples beside this script: python data/examples/make_examples.py"""

import ast
import itertools
import math
import platform
import random
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).parent
NOT_LIBRARY = {"test", "tests", "idle_test", "idlelib", "turtledemo", "site-packages"}


def standard_library_imports() -> Iterator[str]:
    """An arc from each public top-level module to each one that its source imports."""
    library = Path(sysconfig.get_path("stdlib"))
    public = {name for name in sys.stdlib_module_names if name[0] != "_"} - NOT_LIBRARY
    arcs = set()
    for path in library.rglob("*.py"):
        parts = path.relative_to(library).with_suffix("").parts
        if parts[0] in public and NOT_LIBRARY.isdisjoint(parts):
            arcs |= {(parts[0], name) for name in imported_by(path) & public if name != parts[0]}
    version = platform.python_version()
    yield f"# Directed graph: imports in the standard library of CPython {version}"
    yield from (f"{importer} {imported}" for importer, imported in sorted(arcs))


def imported_by(path: Path) -> set[str]:
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.append(node.module)
    return {name.partition(".")[0] for name in names}


def sensor_field(count: int = 60, seed: int = 3) -> Iterator[str]:
    """Radios of unequal power on a field: an arc from each to those within its range."""
    rng = random.Random(seed)
    spots: list[tuple[int, int]] = []
    while len(spots) < count:
        spot = int(rng.random() * 1000), int(rng.random() * 560)
        if all(math.dist(spot, other) > 68 for other in spots):
            spots.append(spot)
    spots.sort()
    ranges = [130 + 70 * rng.random() for _ in spots]
    yield "// Sensors with radios of unequal range: an arc leads to each sensor within range."
    yield "digraph sensors {"
    yield from (f'  s{v + 1} [pos="{x},{y}"];' for v, (x, y) in enumerate(spots))
    for u, spot in enumerate(spots):
        heard = [v for v in range(count) if v != u and math.dist(spot, spots[v]) <= ranges[u]]
        yield f"  s{u + 1} -> {{{' '.join(f's{v + 1}' for v in heard)}}};"
    yield "}"


def street_grid(rows: str = "ABCDEF", columns: int = 7) -> Iterator[str]:
    yield "# Street corners, each line a street between two. Solve with --undirected."
    for row, column in itertools.product(range(len(rows)), range(1, columns + 1)):
        if column < columns:
            yield f"{rows[row]}{column} {rows[row]}{column + 1}"
        if row + 1 < len(rows):
            yield f"{rows[row]}{column} {rows[row + 1]}{column}"


if __name__ == "__main__":
    for name, lines in [
        ("stdlib-imports.txt", standard_library_imports()),
        ("sensors.dot", sensor_field()),
        ("streets.txt", street_grid()),
    ]:
        (HERE / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
