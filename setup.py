"""Compiles the modules that have a `.pxd` file or import `cython`. The rest is in pyproject.toml."""

import os
import platform
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

UNCHECKED = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}
TYPED_BY_PXD = UNCHECKED | {"annotation_typing": False, "infer_types": True, "binding": False}
# Without fused multiply-add every processor makes the same search.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno", "-ffinite-math-only"]


def compiled(paths: list[Path], directives: dict[str, object]) -> list[Extension]:
    modules = [
        Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=FLAGS)
        for path in paths
    ]
    return cythonize(modules, build_dir="build/cython", compiler_directives=directives)


sources = sorted(Path("dmlst").rglob("*.py"))
with_pxd = [path for path in sources if path.with_suffix(".pxd").exists()]
annotated = [
    path
    for path in sources
    if path not in with_pxd and re.search(r"^import cython$", path.read_text("utf-8"), re.M)
]
setup(
    ext_modules=compiled(with_pxd, TYPED_BY_PXD) + compiled(annotated, UNCHECKED),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
