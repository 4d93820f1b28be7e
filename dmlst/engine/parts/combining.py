"""Solvers made of solvers: parts whose answers add up, and cases of which the best counts."""

from collections import deque
from collections.abc import Callable, Collection, Container, Sequence

from dmlst.engine.core.state import State
from dmlst.engine.reductions.splitting import Quotient, Splitter
from dmlst.engine.schedule.context import Context, Solver
from dmlst.proofs.store import Piece, Step, record


class Unexplored:
    """What a state shows at a glance."""

    def __init__(self, state: State) -> None:
        self._relays = state.non_leaves()
        self.lower = state.sure_cost()
        self.upper = state.cost_of(self._relays)

    def advance(self) -> None:
        raise NotImplementedError

    def relays(self) -> list[int]:
        return self._relays

    def proof(self) -> list[Piece]:
        return [record(Step.DEAD)]


class Part:
    """Counts only the free vertices that it takes. Its graph is built when its turn comes."""

    def __init__(
        self,
        context: Context,
        splitter: Splitter,
        members: list[int],
        hint: Container[int],
        solver_for: Callable[[Quotient, Collection[int]], Solver],
    ) -> None:
        self._context = context
        self._splitter = splitter
        self._members = members
        self._hint = hint
        self._solver_for = solver_for
        self._solver: Solver | None = None
        self._free = splitter.free_among(members)
        self.lower, self.upper = 0, splitter.state.cost_of(self._free)

    def advance(self) -> None:
        if self._solver is None:
            with self._context.entry("splitting"):
                quotient = self._splitter.quotient(self._members)
                self._numbers, self._given = quotient.numbers, len(quotient.internal)
                pairs = zip(self._members, self._numbers, strict=True)
                hint = [number for v, number in pairs if v in self._hint]
                self._solver = self._solver_for(quotient, hint)
        try:
            if self._solver.lower < self._solver.upper:
                self._solver.advance()
        finally:  # a stopped run keeps what it had gained
            self.lower = self._solver.lower - self._given
            self.upper = self._solver.upper - self._given

    def relays(self) -> list[int]:
        if self._solver is None:
            return self._free
        number, chosen = (
            dict(zip(self._members, self._numbers, strict=True)),
            set(self._solver.relays()),
        )
        return [v for v in self._free if number[v] in chosen]

    def proof(self) -> list[Piece]:
        if self._solver is None:
            return []
        numbers = [self.lower, *self._members, *self._numbers]
        return [record(Step.PART, numbers), *self._solver.proof()]


class Sum:
    """Gives the unfinished parts their turns, the small ones first."""

    def __init__(self, state: State, splitter: Splitter, parts: list[Part]) -> None:
        self._state = state
        self._splitter = splitter
        self._parts = parts
        self._waiting = deque(sorted(parts, key=lambda part: part.upper))
        self.lower = state.internal_cost
        self.upper = state.internal_cost + sum(part.upper for part in parts)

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


class Least:
    """One case for each region of the root. Only the case of the lowest bound is worked on."""

    def __init__(self, regions: list[list[int]], cases: Sequence[Solver]) -> None:
        self._regions = regions
        self._cases = cases

    @property
    def lower(self) -> int:
        return min(case.lower for case in self._cases)

    @property
    def upper(self) -> int:
        return min(case.upper for case in self._cases)

    def advance(self) -> None:
        min(self._cases, key=lambda case: case.lower).advance()

    def relays(self) -> Collection[int]:
        return min(self._cases, key=lambda case: case.upper).relays()

    def proof(self) -> list[Piece]:
        pieces: list[Piece] = []
        for region, case in zip(self._regions[:-1], self._cases, strict=False):
            pieces += [record(Step.SPLIT_ROOTS, region), *case.proof()]
        return pieces + self._cases[-1].proof()
