"""Finds the packages `certify` and `baselines` even if a user's own file has such a name."""

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

_HOME = os.path.dirname(os.path.dirname(__file__))  # noqa: PTH120  (pathlib is slow to import)


def claim(name: str) -> None:
    """Puts our package under the name. What it lacks is still looked up in the user's module."""
    theirs = sys.modules.get(name)
    found = PathFinder.find_spec(name) if theirs is None else theirs.__spec__
    ours = PathFinder.find_spec(name, [_HOME])
    if found is None or ours is None or _place_of(found) == _place_of(ours):
        return

    def their_attribute(attribute: str) -> object:
        nonlocal theirs
        if attribute.startswith("__") or PathFinder.find_spec(attribute, package.__path__):
            raise AttributeError(attribute)
        theirs = theirs or _loaded(found)
        return getattr(theirs, attribute)

    package = sys.modules[name] = _loaded(ours)
    package.__getattr__ = their_attribute  # type: ignore[method-assign]


def _place_of(spec: ModuleSpec) -> str:
    return os.path.realpath(spec.origin or "")


def _loaded(spec: ModuleSpec) -> ModuleType:
    from importlib.util import module_from_spec

    module = module_from_spec(spec)
    if spec.loader is not None:
        spec.loader.exec_module(module)
    return module
