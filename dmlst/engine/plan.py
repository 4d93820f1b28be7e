"""Reduces and splits a problem, again and again, into parts whose answers add up."""

from collections import deque
from typing import Protocol

from dmlst.engine.context import Context
from dmlst.engine.deepening import Deepening
from dmlst.engine.reductions import Reductions
from dmlst.engine.splitting import Splitter
from dmlst.engine.state import State
from dmlst.proof_store import Piece, Step, record

DEEPEST_SPLIT = 12
WORTHWHILE_SHRINKING = 0.95


class Solver(Protocol):
    """Closes in on the fewest relays from both sides, and can prove `lower` at any time."""

    @property
    def lower(self) -> int: ...
    @property
    def upper(self) -> int: ...
    def advance(self) -> None: ...
    def relays(self) -> list[int]: ...
    def proof(self) -> list[Piece]: ...


class Problem:
    """A state that is reduced on the first `advance`, and then passed to a fitting solver."""

    def __init__(self, state: State, context: Context, depth: int = 0) -> None:
        self._state = state
        self._context = context
        self._depth = depth
        self._reductions: list[Piece] = []
        self._solver: Solver = Unexplored(state)

    @property
    def lower(self) -> int:
        return self._solver.lower

    @property
    def upper(self) -> int:
        return self._solver.upper

    def relays(self) -> list[int]:
        return self._solver.relays()

    def proof(self) -> list[Piece]:
        return self._reductions + self._solver.proof()

    def advance(self) -> None:
        if not isinstance(self._solver, Unexplored):
            self._solver.advance()
            return
        Reductions(self._state, self._context.rules).exhaust()
        self._reductions = self._state.log.take()
        self._solver = Unexplored(self._state)
        if self.lower < self.upper:
            self._solver = self._split() or Deepening(self._state, self._context)

    def _split(self) -> Solver | None:
        state = self._state
        if not self._context.rules.splitting or self._depth >= DEEPEST_SPLIT:
            return None
        if state.any_relay_may_root and state.root_count > 1:
            return None  # the parts would lose the freedom to choose the root
        splitter = Splitter(state)
        groups = splitter.groups()
        if (
            len(groups) == 1
            and splitter.class_count(groups[0]) + 1 > WORTHWHILE_SHRINKING * state.n
        ):
            return None
        parts = [Part(splitter, members, self._context, self._depth + 1) for members in groups]
        return Sum(state, splitter, parts)


class Unexplored:
    """What a state shows at a glance."""

    def __init__(self, state: State) -> None:
        self._relays = state.non_leaves()
        self.lower = max(1, state.internal_count)
        self.upper = len(self._relays)

    def advance(self) -> None:
        raise NotImplementedError

    def relays(self) -> list[int]:
        return self._relays

    def proof(self) -> list[Piece]:
        return [record(Step.DEAD)]


class Part:
    """Counts only the free vertices that it takes. Its graph is built when its turn comes."""

    def __init__(
        self, splitter: Splitter, members: list[int], context: Context, depth: int
    ) -> None:
        self._splitter = splitter
        self._members = members
        self._context = context
        self._depth = depth
        self._problem: Problem | None = None
        self._free = splitter.free_among(members)
        self.lower, self.upper = 0, len(self._free)

    def advance(self) -> None:
        if self._problem is None:
            quotient = self._splitter.quotient(self._members)
            state = State(quotient.graph, self._context.meter, self._context.new_log())
            state.restrict(quotient.internal, quotient.leaves, quotient.roots)
            self._numbers, self._given = quotient.numbers, len(quotient.internal)
            self._problem = Problem(state, self._context, self._depth)
        try:
            self._problem.advance()
        finally:
            self.lower = self._problem.lower - self._given
            self.upper = self._problem.upper - self._given

    def relays(self) -> list[int]:
        if self._problem is None:
            return self._free
        number, chosen = (
            dict(zip(self._members, self._numbers, strict=True)),
            set(self._problem.relays()),
        )
        return [v for v in self._free if number[v] in chosen]

    def proof(self) -> list[Piece]:
        if self._problem is None:
            return []
        numbers = [self.lower, *self._members, *self._numbers]
        return [record(Step.PART, numbers), *self._problem.proof()]


class Sum:
    """Gives the unfinished parts their turns, the small ones first."""

    def __init__(self, state: State, splitter: Splitter, parts: list[Part]) -> None:
        self._state = state
        self._splitter = splitter
        self._parts = parts
        self._waiting = deque(sorted(parts, key=lambda part: part.upper))
        self.lower = state.internal_count
        self.upper = state.internal_count + sum(part.upper for part in parts)

    def advance(self) -> None:
        part = self._waiting.popleft()
        lower, upper = part.lower, part.upper
        try:
            part.advance()
        finally:
            self.lower += part.lower - lower
            self.upper += part.upper - upper
        if part.lower < part.upper:
            self._waiting.append(part)

    def relays(self) -> list[int]:
        return self._state.internal() + [v for part in self._parts for v in part.relays()]

    def proof(self) -> list[Piece]:
        pieces = [piece for part in self._parts for piece in part.proof()]
        return [record(Step.PARTS, self._splitter.dominator_tree()), *pieces, record(Step.DEAD)]
