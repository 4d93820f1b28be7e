"""The worker's side: a part as it arrives there, and the pieces of work on it."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from dmlst.engine.core.state import State
from dmlst.engine.parameters import Parameters
from dmlst.engine.schedule.context import Context
from dmlst.engine.schedule.notes import Notebook, Page
from dmlst.engine.schedule.outline import Outline
from dmlst.engine.schedule.portfolio import Portfolio
from dmlst.engine.schedule.states import PackedState
from dmlst.engine.search.snapshot import Snapshot
from dmlst.graphs.digraph import Digraph
from dmlst.proofs.store import ProofStore
from dmlst.task import LedgerRow, Task

PortfolioFor = Callable[[State, Context], Portfolio]
"""Must be something that pickles, such as a class or a function of a module."""


class MemoryShelf:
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


def context_on_a_worker(
    graph: Digraph, parameters: Parameters, shelf: MemoryShelf | None
) -> Context:
    task = Task(graph)
    task.proof_store = None if shelf is None else ProofStore(shelf)
    return Context(task, parameters, Notebook({}))


class Reply(NamedTuple):
    """What comes back. `members` are pieces of proof that `findings` names."""

    findings: Any
    members: dict[range, bytes]
    nodes: int
    seconds: float
    ledger: list[LedgerRow]


class SharedPart:
    """A part, with the replicas that a worker's threads have set up for it and left."""

    def __init__(self, top: State, portfolio_for: PortfolioFor, lp: Snapshot | None = None) -> None:
        self.state, self.keeps_proof = PackedState(top), top.log.enabled
        self.portfolio_for = portfolio_for
        self.lp = b"" if lp is None else lp.to_bytes()
        self.replicas: list[Replica] = []

    def take_replica(self) -> "Replica | None":
        try:
            return self.replicas.pop()
        except IndexError:
            return None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"replicas": []}


class Replica:
    """One thread's copy of a part, with its solver as the page has it."""

    def __init__(self, part: SharedPart, page: Page, first_stream: int) -> None:
        self.shelf = MemoryShelf()
        shelf = self.shelf if part.keeps_proof else None
        context = self.context = context_on_a_worker(part.state.graph, part.state.parameters, shelf)
        context.first_stream = first_stream
        top = part.state.unpacked(context.meter, context.new_log())
        self.notes = context.notes_on(top)
        self.notes.turn_to(page)
        self.portfolio = part.portfolio_for(top, context)
        self.stamp = b""  # of the last page that it gave

    def reply(self, findings: object, members: dict[range, bytes], began: float) -> Reply:
        nodes, self.context.nodes = self.context.nodes, 0
        return Reply(findings, members, nodes, time.monotonic() - began, self.context.ledger.take())


class Searched(NamedTuple):
    """`outlines` are for as many of the branches as were begun. `relays` is a better set."""

    outlines: list[Outline]
    relays: bytes | None
    work: int


@dataclass
class BranchPiece:
    """Open branches, to be searched one after another from the shared part's LP."""

    stream: int
    seconds: float
    prover: str
    goal: int
    branches: list[bytes]
    lower: int
    upper: int
    relays: bytes
    walk_share: float  # of local search, against the work on the branches

    def __call__(self, part: SharedPart) -> Reply:
        began = time.monotonic()
        replica = part.take_replica() or Replica(part, {}, self.stream)
        board, prover = replica.portfolio.board, replica.portfolio.provers[self.prover]
        board.lower, work_before = self.lower, board.work_of(self.prover)
        if self.upper < board.upper:
            board.packed_relays = self.relays
            board.incumbent.take_gain()  # it is someone else's
        if not prover.threads.members:
            member = prover.new_member(board.context.meter, Snapshot.from_bytes(part.lp))
            board.guide = 1.0, member.search.node.relaxation.row_lp
        outlines = self._search(replica.portfolio, began + self.seconds)
        relays = board.packed_relays if board.upper < self.upper else None
        searched = Searched(outlines, relays, board.work_of(self.prover) - work_before)
        pieces = [piece for outline in outlines for steps, _ in outline for piece in steps]
        members = {place: replica.shelf.get(place) for place in pieces if isinstance(place, range)}
        reply = replica.reply(searched, members, began)
        if replica.shelf.size < board.parameters.cluster.most_shelf_bytes:
            part.replicas.append(replica)  # its solvers may name any of those bytes again
        return reply

    def _search(self, portfolio: Portfolio, deadline: float) -> list[Outline]:
        board, team = portfolio.board, portfolio.provers[self.prover].threads
        outlines: list[Outline] = []
        meter, work = board.context.meter, board.parameters.cluster.work_between_looks
        walking, longest_walk = portfolio.walking, int(max(1, self.walk_share) * work)
        for branch in self.branches:
            team.begin(self.goal, [([], branch)])
            while team.is_busy:
                board.take_turn(self.prover, meter, partial(team.run, team.members[0]), work)
                if board.work_of(walking.name) < self.walk_share * board.work_of(self.prover):
                    board.take_turn(walking.name, meter, walking.step, longest_walk)
                if board.upper < self.goal:
                    return []  # the goal is false, and the steps so far prove nothing
                if time.monotonic() >= deadline:
                    return [*outlines, team.outline()]
            outlines.append(team.outline())
        return outlines


@dataclass
class PartPiece:
    """All work on a part, from its page on. The findings are its next page, and a new stamp."""

    seconds: float
    page: Page
    stamp: bytes | None  # the replica that gave the page, if it is still there, can simply go on

    def __call__(self, part: SharedPart) -> Reply:
        began = time.monotonic()
        replica = part.take_replica()
        if replica is None or replica.stamp != self.stamp:
            replica = Replica(part, self.page, 1)
        replica.stamp = os.urandom(16)  # Dask may run a piece twice, with different outcomes
        solver, deadline = replica.portfolio, time.monotonic() + self.seconds
        while solver.lower < solver.upper and time.monotonic() < deadline:
            solver.advance()
        page = replica.notes.page()
        members, replica.shelf.members = (
            replica.shelf.members,
            {},
        )  # the caller keeps the older ones
        reply = replica.reply((page, replica.stamp), members, began)
        part.replicas[:] = [replica]
        return reply
