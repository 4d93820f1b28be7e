"""Generated instances, named as in `generate:sparse,n=20..60..20,seed=1..5,degree=4`."""

import itertools
import math
import re
from collections.abc import Iterator
from typing import Any

from dmlst.bench.rewriting import plain_text
from dmlst.errors import InputError
from dmlst.generators import draw
from dmlst.generators.writing import WRITERS
from dmlst.graphs.digraph import Digraph

PREFIX = "generate:"
MOST_GRAPHS = 100_000


def generated_files(spec: str) -> Iterator[tuple[str, bytes]]:
    r"""The name and content of a file for each combination of the values.

    >>> [name for name, _ in generated_files("generate:grid,n=4/9,seed=1")]
    ['grid_n4_seed1.txt', 'grid_n9_seed1.txt']
    """
    family, *settings = spec.removeprefix(PREFIX).split(",")
    ranges = dict(map(_setting, settings))
    if "n" not in ranges:
        raise InputError(f"{spec} needs a size, as in {PREFIX}{family},n=30")
    if math.prod(map(len, ranges.values())) > MOST_GRAPHS:
        raise InputError(f"{spec} stands for more than {MOST_GRAPHS:,} graphs")
    ranges = {"n": ranges.pop("n"), **dict(sorted(({"seed": [0]} | ranges).items()))}
    for values in itertools.product(*ranges.values()):
        options = dict(zip(ranges, values, strict=True))
        name = "_".join([family, *(f"{key}{value}" for key, value in options.items())])
        if "family" in options:
            raise InputError(f"the family {family!r} has no option 'family'")
        drawn = draw(family, **options)
        arcs = drawn.arcs
        if not arcs:  # a lone line "n 0" reads as an arc
            raise InputError(f"{name} has no arc, so there is nothing to measure")
        if drawn.attributes:
            yield f"{name}.json", "".join(WRITERS["json"](options["n"], drawn)).encode()
        else:
            yield f"{name}.txt", plain_text(Digraph.from_arcs(options["n"], arcs))


def _setting(text: str) -> tuple[str, Any]:
    """
    >>> _setting("n=10..30..10"), _setting("density=0.1/0.5")
    (('n', range(10, 31, 10)), ('density', [0.1, 0.5]))
    """
    key, _, values = text.partition("=")
    try:
        if span := re.fullmatch(r"(\d{1,18})\.\.(\d{1,18})(?:\.\.(\d+))?", values):
            if numbers := range(int(span[1]), int(span[2]) + 1, int(span[3] or 1)):
                return key, numbers
        else:
            return key, [int(v) if v.isdigit() else float(v) for v in values.split("/")]
    except ValueError:
        pass
    raise InputError(f"expected NAME=VALUE, NAME=A/B/C or NAME=FIRST..LAST[..STEP], not {text!r}")
