"""The PySAT back ends that take assumptions and conflict budgets."""

from dmlst.errors import InputError, suggestion

WITH_PROOFS = ("cadical195", "cadical153", "glucose4", "glucose3", "glucose42")
NAMES = (*WITH_PROOFS, "maplechrono", "minisat22")
ALIASES = {"cadical": "cadical195", "glucose": "glucose4", "minisat": "minisat22"}


def find(backend: str, needs_proof: bool = False) -> str:
    """PySAT's name for the back end.

    >>> find("CaDiCaL")
    'cadical195'
    """
    name = str(backend).casefold()
    name = ALIASES.get(name, name)
    if name not in NAMES:
        hint = suggestion(name, NAMES) or f"; choose from {', '.join(NAMES)}"
        raise InputError(f"unknown SAT back end {backend!r}{hint}")
    if needs_proof and name not in WITH_PROOFS:
        raise InputError(f"{name} writes no DRAT proof; choose from {', '.join(WITH_PROOFS)}")
    return name
