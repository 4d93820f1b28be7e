"""The worker's side: a part as it arrives there, and the pieces of work on it."""

import os
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from dmlst.engine.core.state import State
from dmlst.engine.parameters import Parameters
from dmlst.engine.plan.context import Context
from dmlst.engine.plan.notes import STANDING, Notebook, Page
from dmlst.engine.plan.outline import Outline
from dmlst.engine.plan.problem import deepening
from dmlst.engine.plan.standing import Standing
from dmlst.engine.plan.team import Team, Worker
from dmlst.engine.search.depth_first import DepthFirst
from dmlst.graphs.digraph import Digraph
from dmlst.proofs.store import ProofStore
from dmlst.task import Task

WORK_BETWEEN_LOOKS = 2_000_000  # at the time; less ends a piece more punctually
MOST_PARCEL_BYTES = 50_000_000  # memory, against setting up a bench again


class Parcel:
    """A worker's shelf. Its places are negative, and so differ from those of the caller's."""

    def __init__(self) -> None:
        self.members: dict[range, bytes] = {}
        self.size = 0

    def put(self, member: bytes) -> range:
        place = range(-self.size - len(member), -self.size)
        self.members[place], self.size = member, -place.start
        return place

    def get(self, place: range) -> bytes:
        return self.members[place]


def context_on_a_worker(graph: Digraph, parameters: Parameters, shelf: Parcel | None) -> Context:
    task = Task(graph)
    task.proof_store = None if shelf is None else ProofStore(shelf)
    return Context(task, parameters, Notebook({}))


class Report(NamedTuple):
    """What comes back. `members` are pieces of proof that `findings` names."""

    findings: Any
    members: dict[range, bytes]
    nodes: int
    seconds: float


class Workshop:
    """A part, with the benches that a worker's threads have set up for it and left."""

    def __init__(self, top: State, context: Context, page: Page) -> None:
        self.graph, self.costs, self.recipe = top.graph, top.costs, top.recipe()
        self.parameters, self.keeps_proof = context.parameters, context.task.proof_store is not None
        self.page = page
        self.benches: list[Bench] = []

    def take_bench(self) -> "Bench | None":
        try:
            return self.benches.pop()
        except IndexError:
            return None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"benches": []}


class Bench:
    """One thread's copy of a part, with its solver as the page has it."""

    def __init__(self, workshop: Workshop, page: Page, seed: int) -> None:
        self.parcel = Parcel()
        shelf = self.parcel if workshop.keeps_proof else None
        context = self.context = context_on_a_worker(workshop.graph, workshop.parameters, shelf)
        context.seed = seed
        self.top = State(
            workshop.graph, context.meter, context.new_log(), workshop.costs, workshop.parameters
        )
        self.top.follow(workshop.recipe)
        self.notes = context.notes_on(self.top)
        self.notes.turn_to(page)
        self.solver = deepening(self.top, context)
        self.standing: Standing = self.notes.owner(STANDING)
        self.team: Team | None = None
        self.stamp = b""  # of the last page that it gave

    def team_of(self, prover_name: str) -> Team:
        if self.team is None:
            prover, standing = self.notes.owner(prover_name), self.standing
            node = prover.node_for_a_thread()
            standing.follow(node, prover.value)
            self.team = Team(
                Worker(DepthFirst(node), standing.local_search), standing, self.context
            )
        return self.team

    def report(self, findings: object, members: dict[range, bytes], began: float) -> Report:
        nodes, self.context.nodes = self.context.nodes, 0
        return Report(findings, members, nodes, time.monotonic() - began)


class Searched(NamedTuple):
    """`outlines` are for as many of the branches as were begun. `relays` is a better set."""

    outlines: list[Outline]
    relays: bytes | None
    work: int


@dataclass
class BranchPiece:
    """Open branches, to be searched one after another from the top LP in the workshop's page."""

    seed: int
    seconds: float
    prover: str
    goal: int
    branches: list[bytes]
    lower: int
    upper: int
    relays: bytes
    walkers: int  # that share the local search, or 0 for none

    def __call__(self, workshop: Workshop) -> Report:
        began = time.monotonic()
        bench = workshop.take_bench() or Bench(workshop, workshop.page, self.seed)
        standing, team = bench.standing, bench.team_of(self.prover)
        standing.lower, standing.walks = self.lower, self.walkers > 0
        if self.upper < standing.upper:
            standing.relays = self.relays
        work_before = standing.search_work
        outlines = self._search(standing, team)
        relays = standing.relays if standing.upper < self.upper else None
        searched = Searched(outlines, relays, standing.search_work - work_before)
        members = {place: bench.parcel.get(place) for place in _places_in(outlines)}
        report = bench.report(searched, members, began)
        if bench.parcel.size < MOST_PARCEL_BYTES:  # its solvers may name any of those again
            workshop.benches.append(bench)
        return report

    def _search(self, standing: Standing, team: Team) -> list[Outline]:
        deadline, outlines = time.monotonic() + self.seconds, []
        for branch in self.branches:
            team.begin(self.goal, [([], branch)])
            is_over = False
            while team.is_busy and not is_over:
                walk = standing.take_walk(is_searching=True, walkers=max(1, self.walkers))
                standing.search_work += team.run(walk, WORK_BETWEEN_LOOKS)
                if standing.upper < self.goal:
                    return []  # the goal is false, and the steps so far prove nothing
                is_over = time.monotonic() >= deadline
            outlines.append(team.outline())
            if is_over:
                break
        return outlines


def _places_in(outlines: list[Outline]) -> Iterator[range]:
    for outline in outlines:
        for steps, _ in outline:
            yield from (piece for piece in steps if isinstance(piece, range))


@dataclass
class PartPiece:
    """All work on a part, from its page on. The findings are its next page, and a new stamp."""

    seconds: float
    page: Page
    stamp: bytes | None  # the bench that gave the page, if it is still there, can simply go on

    def __call__(self, workshop: Workshop) -> Report:
        began = time.monotonic()
        bench = workshop.take_bench()
        if bench is None or bench.stamp != self.stamp:
            bench = Bench(workshop, self.page, 1)
        bench.stamp = os.urandom(16)  # Dask may run a piece twice, with different outcomes
        solver, deadline = bench.solver, time.monotonic() + self.seconds
        while solver.lower < solver.upper and time.monotonic() < deadline:
            solver.advance()
        page = bench.notes.page()
        members, bench.parcel.members = bench.parcel.members, {}  # the caller keeps the older ones
        report = bench.report((page, bench.stamp), members, began)
        workshop.benches[:] = [bench]
        return report
