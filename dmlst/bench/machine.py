"""The hardware and software on which a run took place."""

import functools
import importlib.metadata
import platform
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import psutil

from dmlst import __version__
from dmlst.bench.text import counted

NOT_A_METHODS_OWN = {"dmlst", "setuptools"}


@functools.cache
def describe_machine() -> str:
    cpus = counted(psutil.cpu_count() or 1, "logical CPU")
    memory = f"{psutil.virtual_memory().total / (1 << 30):.0f} GiB"
    return f"{_processor()}, {cpus}, {memory}, {platform.system()} {platform.machine()}"


def describe_versions(modules: Iterable[str]) -> str:
    """dmlst, Python, and the installed packages to which the modules belong."""
    tops = {module.partition(".")[0] for module in modules}
    packages = {name for top in tops for name in _packages().get(top, ())} - NOT_A_METHODS_OWN
    versions = [f"{name} {_version(name)}" for name in sorted(packages, key=str.casefold)]
    return "; ".join([f"dmlst {__version__}", f"Python {platform.python_version()}", *versions])


@functools.cache
def _packages() -> Mapping[str, list[str]]:
    return importlib.metadata.packages_distributions()


@functools.cache
def _version(package: str) -> str:
    return importlib.metadata.version(package)


def _processor() -> str:
    try:
        model = re.search(r"^model name\s*:\s*(.+)$", Path("/proc/cpuinfo").read_text(), re.M)
    except OSError:
        model = None
    return " ".join(model[1].split()) if model else platform.processor() or "unnamed processor"
