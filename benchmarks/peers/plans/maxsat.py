"""Lazy minimal vertex cuts on RC2, PySAT's core-guided MaxSAT solver."""

import threading
import time
from collections.abc import Iterator

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from benchmarks.peers.plans.question import Answer, Question, Row, mask_of, members


def _clauses(rows: set[Row]) -> Iterator[list[int]]:
    for cut, demand in rows:
        for spared in members(cut) if demand == 2 else [None]:
            yield [v + 1 for v in members(cut) if v != spared]


def solve(question: Question, seconds: float) -> Answer:
    formula, deadline = WCNF(), time.monotonic() + seconds
    for v in members(question.allowed):
        if question.cost[v]:
            formula.append([-v - 1], weight=question.cost[v])
        else:
            formula.append([v + 1])
    formula.extend(_clauses(question.first_rows()))
    with RC2(formula, solver="g4") as solver:
        alarm = threading.Timer(seconds, solver.interrupt)
        alarm.start()
        try:
            while time.monotonic() < deadline and (model := solver.compute(expect_interrupt=True)):
                relays = mask_of(literal - 1 for literal in model if literal > 0) & question.allowed
                if not (rows := question.cuts(relays)):
                    return relays, solver.cost
                for clause in _clauses(rows):
                    solver.add_clause(clause)
            return None, solver.cost
        finally:
            alarm.cancel()
