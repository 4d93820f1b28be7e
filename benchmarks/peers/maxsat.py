"""Lazy minimal vertex cuts on RC2, PySAT's core-guided MaxSAT solver."""

import math
import threading
import time

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from benchmarks.peers.instance import CostedGraph
from benchmarks.peers.separator import Separator


def solve(instance: CostedGraph, seconds: float) -> tuple[float, float]:
    relays = {v: number for number, v in enumerate(instance.graph, 1)}
    formula, separator = WCNF(), Separator(instance.graph)
    for v, variable in relays.items():
        if instance.cost(v):  # the weight 0 would make the clause hard
            formula.append([-variable], weight=instance.cost(v))
    for cover in instance.covers():
        formula.append([relays[v] for v in cover])
    deadline = time.monotonic() + seconds
    with RC2(formula, solver="g4") as solver:
        alarm = threading.Timer(seconds, solver.interrupt)
        alarm.start()
        try:
            while time.monotonic() < deadline and (model := solver.compute(expect_interrupt=True)):
                true = set(model)
                cuts = separator.cuts(v for v, variable in relays.items() if variable in true)
                if not cuts:
                    return solver.cost, solver.cost
                for cut in cuts:
                    solver.add_clause([relays[v] for v in cut])
            return math.inf, solver.cost
        finally:
            alarm.cancel()
