"""Compiles the modules that have a `.pxd` file or import `cython`; see also pyproject.toml.

With DMLST_CHECKED=1 they check their memory accesses and arithmetic: see .ci/checked.
"""

import gc
import os
import platform
import re
import shutil
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

IS_CHECKED = os.environ.get("DMLST_CHECKED") == "1"
IS_MSVC = sysconfig.get_platform().startswith("win")
IS_X86 = platform.machine() == "x86_64" and sysconfig.get_platform().endswith("x86_64")
C_FOLDER = Path("build/cython")
SHARED = "dmlst._cython_support"  # Cython's helper code, compiled once and not into each module

ANNOTATED = {
    "language_level": 3,
    "boundscheck": IS_CHECKED,
    "initializedcheck": IS_CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
}
TYPED_BY_PXD = ANNOTATED | {"annotation_typing": False, "infer_types": True, "binding": False}

# Without fused multiply-add, every processor makes the same search.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-ffinite-math-only", "-Wno-attributes"]
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
# Python's own flags let signed numbers wrap, which would hide an overflow.
CHECKED_FLAGS = [*SANITIZERS, "-O1", "-g1", "-fno-wrapv", "-fstrict-overflow", "-DDMLST_CHECKED"]
UNOPTIMISED = '__attribute__((optnone, optimize("O0"), noinline))'  # for Clang and for GCC
# The searches' loops touch no Python object, so inlined short cuts into CPython would only
# lengthen the build.
NO_SHORT_CUTS = [
    f"-DCYTHON_{feature}=0"
    for feature in (
        *("USE_PYLONG_INTERNALS", "USE_UNICODE_INTERNALS", "USE_DICT_VERSIONS"),
        *("UNPACK_METHODS", "FAST_THREAD_STATE", "VECTORCALL_TPNEW"),
    )
]

SEARCHES = ("dmlst.engine.", "dmlst.raible_fernau.")

# These modules are compiled again for each instruction set: see dmlst/engine/core/builds.py.
VECTORISED = ["dmlst.engine.search.enumeration"]
X86_BUILDS = {
    "avx2": ["-mavx2", "-mpopcnt"],
    "avx512": ["-mavx512vpopcntdq", "-mavx512vl", "-mpopcnt", "-mprefer-vector-width=512"],
}


def extension(name: str, source: Path, flags: list[str]) -> Extension:
    if IS_MSVC:  # its defaults optimise, and fuse nothing
        return Extension(name, [str(source)])
    return Extension(
        name,
        [str(source)],
        extra_compile_args=FLAGS + flags + (CHECKED_FLAGS if IS_CHECKED else []),
        extra_link_args=SANITIZERS if IS_CHECKED else [],
        define_macros=[
            ("DMLST_HAS_X86_BUILDS", str(int(IS_X86))),
            ("CYTHON_SMALL_CODE", UNOPTIMISED),  # marks the code that runs once, at import
        ],
    )


def module_at(path: Path) -> Extension:
    name = ".".join(path.with_suffix("").parts)
    return extension(name, path, NO_SHORT_CUTS if name.startswith(SEARCHES) else [])


def translated(modules: list[Extension], directives: dict[str, object]) -> list[Extension]:
    return cythonize(
        modules,
        build_dir=str(C_FOLDER),
        compiler_directives=directives,
        shared_utility_qualified_name=SHARED,
        nthreads=os.cpu_count(),
    )


def rebuilt(name: str, build: str) -> Extension:
    """The module once more, from a copy of its C file so that the objects do not collide."""
    package, _, module = name.rpartition(".")
    source = C_FOLDER.joinpath(*name.split(".")).with_suffix(".c")
    copy = shutil.copy2(source, source.with_stem(f"{module}_{build}"))
    return extension(f"{package}.{build}.{module}", copy, NO_SHORT_CUTS + X86_BUILDS[build])


def extensions() -> list[Extension]:
    sources = sorted(Path("dmlst").rglob("*.py"))
    with_pxd = [path for path in sources if path.with_suffix(".pxd").exists()]
    annotated = [
        path
        for path in sources
        if path not in with_pxd and re.search(r"^import cython$", path.read_text("utf-8"), re.M)
    ]
    shared = extension(SHARED, Path(*SHARED.split(".")).with_suffix(".c"), ["-Og"])
    return [
        *translated([shared, *map(module_at, annotated)], ANNOTATED),
        *translated([*map(module_at, with_pxd)], TYPED_BY_PXD),
        *(rebuilt(name, build) for name in VECTORISED for build in X86_BUILDS if IS_X86),
    ]


if __name__ == "__main__":
    gc.disable()  # Cython makes many objects and little garbage
    setup(ext_modules=extensions(), options={"build_ext": {"parallel": os.cpu_count()}})
