"""The branching rules of Algorithm 1 (section 3.1).

Each is given a reduced state and a branching at the chosen vertex v of BN, once no earlier rule has
applied. It says whether it applies, and if so adds its branches. From B3b on, N⁺(v) = {x1, x2}.
"""

from cython.cimports.dmlst.raible_fernau.sets import bit, has

from dmlst.raible_fernau.state import State

# A branch is a union of these. With X1_NEXT, the next branching is at x1.
V_IN, V_LN, X1_IN, X1_LN, X2_IN, X2_LN, PATH_IN, MAKELEAVES, X1_NEXT = (1 << i for i in range(9))


class Branching:
    """The cases ⟨…; …⟩ at one node, and what it takes to come back to that node.

    Attributes
    ----------
    v, degree, x1, x2
        The chosen vertex, its out-degree and, if that is 2, its out-neighbours.
    branches, count, done
        The cases, their number, and how many of them the search has visited.
    trail_size, relay_count, number
        Of the node.
    """

    branches: list[int]
    number: int

    def begin(self, state: State, v: int) -> None:
        self.v, self.count, self.done = v, 0, 0
        self.trail_size, self.relay_count = state.trail_size, state.relay_count()

    def add(self, branch: int) -> None:
        self.branches[self.count] = branch
        self.count += 1

    def at_root(self, state: State, root: int) -> None:
        """The one case in which the root is internal."""
        self.begin(state, root)
        self.add(V_IN)

    def unchanged(self, state: State) -> None:
        """The one case in which nothing is decided, for another algorithm to take over."""
        self.begin(state, -1)
        self.add(0)

    def choose_vertex(self, state: State) -> None:
        """A vertex of BN₁, or else a vertex of BN of maximum out-degree."""
        if state.take_next >= 0 and has(state.bn, state.take_next):
            self.v, self.degree = state.take_next, state.out_degree(state.take_next)
        else:
            self.degree = 0
            for v in state.queue[: state.enqueue(state.bn)]:
                degree = state.out_degree(v)
                if degree > self.degree or degree == 1:
                    self.v, self.degree = v, degree
                if degree == 1:
                    break
        if self.degree == 2:
            state.list_out(self.v)
            self.x1, self.x2 = state.near[0], state.near[1]
        self.begin(state, self.v)

    def put_first(self, z: int) -> None:
        """Calls z, which is x1 or x2, x1."""
        self.x1, self.x2 = z, self.x1 + self.x2 - z

    def enter(self, state: State, index: int) -> bool:
        """Takes the state back to this node and into a case. Says if makeleaves named a vertex."""
        state.undo_to(self.trail_size)
        branch = self.branches[index]
        others = makeleaves(state, self) if branch & MAKELEAVES else 0
        if branch & PATH_IN:
            for u in state.queue[: forking_path(state, self.v)]:
                state.make_internal(u)
        if branch & V_IN:
            state.make_internal(self.v)
        if branch & (X1_IN | X2_IN):
            state.make_internal(self.x1 if branch & X1_IN else self.x2)
        if branch & V_LN:
            state.make_leaf(self.v)
        if branch & X1_LN:
            state.make_leaf(self.x1)
        if branch & X2_LN:
            state.make_leaf(self.x2)
        for u in state.queue[:others]:
            state.make_leaf(u)
        if others or branch & (V_LN | X1_LN):
            state.forget_spare()
        state.take_next = self.x1 if branch & X1_NEXT else -1
        return others > 0

    def spelled_out(self, state: State, index: int) -> tuple[list[int], list[int], list[int]]:
        """Who joins IN in a case, who joins LN, and whom makeleaves names. It undoes as `enter`."""
        state.undo_to(self.trail_size)
        branch = self.branches[index]
        roles = [(V_IN, V_LN, self.v), (X1_IN, X1_LN, self.x1), (X2_IN, X2_LN, self.x2)]
        internal = [u for joins_in, _, u in roles if branch & joins_in]
        leaves = [u for _, joins_ln, u in roles if branch & joins_ln]
        if branch & PATH_IN:
            internal = [state.queue[i] for i in range(forking_path(state, self.v))]
        others = makeleaves(state, self) if branch & MAKELEAVES else 0
        return internal, leaves, sorted([state.queue[i] for i in range(others)])


def forking_path(state: State, v: int) -> int:
    """Lists the path P = v0, …, vk of B1 and B2 in `queue`. Gives its length, or 0 if it ends."""
    for w in range(state.words):
        state.marked[w] = 0
    length, onward = 0, 1
    while onward == 1:
        state.queue[length] = v
        state.marked[v >> 6] |= bit(v)
        length, onward = length + 1, 0
        if not has(state.fl, v):
            for x in state.near[: state.list_out(v)]:
                if not has(state.marked, x):
                    v, onward = x, onward + 1
    return length if onward else 0


def makeleaves(state: State, at: Branching) -> int:
    """Lists in `queue` the other in-neighbours of x1 and x2, and gives their number.

    Lemma 2.2 lets them be leaves if x1 and x2 are.
    """
    size = 0
    for u in state.near[: state.list_in(at.x1)]:
        if u != at.v and u != at.x2:
            state.queue[size] = u
            size += 1
    for u in state.near[: state.list_in(at.x2)]:
        if u != at.x1 and not state.has_arc(u, at.x1):
            state.queue[size] = u
            size += 1
    return size


def _has_exits(state: State, z: int, other: int, count: int) -> bool:
    """Whether z is free, and has so many out-neighbours outside N⁺(v) = {z, other}."""
    return has(state.free, z) and state.out_degree(z) - state.has_arc(z, other) == count


def internal_or_leaf(state: State, at: Branching) -> bool:
    """⟨v ∈ IN; v ∈ LN⟩."""
    at.add(V_IN)
    at.add(V_LN)
    return True


def b1(state: State, at: Branching) -> bool:
    """v is in BN₁ and its path leads nowhere: v ∈ LN."""
    if at.degree > 1 or forking_path(state, at.v):
        return False
    at.add(V_LN)
    return True


def b2(state: State, at: Branching) -> bool:
    """v is in BN₁ and its path forks: ⟨v, v1, …, vk ∈ IN; v ∈ LN⟩."""
    if at.degree > 1:
        return False
    at.add(PATH_IN)
    at.add(V_LN)
    return True


def b3a(state: State, at: Branching) -> bool:
    """d⁺(v) ≥ 3."""
    return at.degree >= 3 and internal_or_leaf(state, at)


def b3b(state: State, at: Branching) -> bool:
    """x1 and x2 are floating leaves."""
    if has(state.free, at.x1) or has(state.free, at.x2):
        return False
    at.add(V_IN | MAKELEAVES)
    at.add(V_LN)
    return True


def b4_1(state: State, at: Branching) -> bool:
    """Some free z in N⁺(v) has no out-neighbour outside N⁺(v)."""
    applies = _has_exits(state, at.x1, at.x2, 0) or _has_exits(state, at.x2, at.x1, 0)
    return applies and internal_or_leaf(state, at)


def b4_2(state: State, at: Branching) -> bool:
    """The arcs out of some free z in N⁺(v) are an arc-cut set."""
    if has(state.free, at.x1) and state.is_arc_cut(at.x1):
        return internal_or_leaf(state, at)
    return has(state.free, at.x2) and state.is_arc_cut(at.x2) and internal_or_leaf(state, at)


def b4_3(state: State, at: Branching) -> bool:
    """Some free z in N⁺(v) has one out-neighbour outside N⁺(v). The analysis needs z next."""
    if not _has_exits(state, at.x1, at.x2, 1):
        if not _has_exits(state, at.x2, at.x1, 1):
            return False
        at.put_first(at.x2)
    at.add(V_IN | X1_NEXT)
    at.add(V_LN)
    return True


def b5(state: State, at: Branching) -> bool:
    """x1 is free and x2 is a floating leaf."""
    if has(state.fl, at.x1):
        at.put_first(at.x2)
    if not has(state.fl, at.x2):
        return False
    at.add(V_IN | X1_IN)
    at.add(V_IN | X1_LN | MAKELEAVES)
    at.add(V_LN)
    return True


def b6(state: State, at: Branching) -> bool:
    """x1 and x2 share an in-neighbour besides v, so they need not both be leaves below v."""
    for u in state.near[: state.list_in(at.x1)]:
        if u != at.v and state.has_arc(u, at.x2):
            at.add(V_IN | X1_IN)
            at.add(V_IN | X2_IN | X1_LN)
            at.add(V_LN)
            return True
    return False


def b7(state: State, at: Branching) -> bool:
    """x1 and x2 have two or more in-neighbours besides v and each other."""
    if makeleaves(state, at) < 2:
        return False
    at.add(V_IN | X1_IN)
    at.add(V_IN | X2_IN | X1_LN)
    at.add(V_IN | X1_LN | X2_LN | MAKELEAVES)
    at.add(V_LN)
    return True


def b8(state: State, at: Branching) -> bool:
    """What is left: one vertex q besides v leads to x1, and x1 to x2."""
    return internal_or_leaf(state, at)
