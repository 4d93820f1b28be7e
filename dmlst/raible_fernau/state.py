"""The graph and its labels at one node of the search (section 1.4)."""

from dmlst.raible_fernau.masks import Neighbours, members


class State:
    """A partly built tree T, and what is left of the graph. Every set is a bit mask.

    Attributes
    ----------
    internal, ln, bn, fl, free
        The five labels: IN, LN, BN, FL and free.
    tails, heads
        An arc outside T is still there if it leads from `tails` to `heads`. R1 and R4 remove
        all arcs out of a vertex, or into it, by striking it from these.
    contracted
        The vertices that R6 has merged into another. They have no label.
    spare
        Vertices known to dominate no other. Only a new leaf can make one a dominator.
    take_next
        The vertex that B4.3 wants branched on next, if any.
    """

    __slots__ = (
        "bn",
        "contracted",
        "fl",
        "free",
        "heads",
        "internal",
        "ln",
        "predecessors",
        "spare",
        "successors",
        "tails",
        "take_next",
    )

    def __init__(self, successors: Neighbours, predecessors: Neighbours, vertices: int) -> None:
        self.successors, self.predecessors = successors, predecessors
        self.free = self.tails = self.heads = vertices
        self.internal = self.ln = self.bn = self.fl = self.contracted = self.spare = 0
        self.take_next: int | None = None

    def copy(self) -> "State":
        twin = State(self.successors, self.predecessors, self.free)
        twin.internal, twin.ln, twin.bn, twin.fl = self.internal, self.ln, self.bn, self.fl
        twin.tails, twin.heads = self.tails, self.heads
        twin.contracted, twin.spare = self.contracted, self.spare
        return twin

    @property
    def relays(self) -> int:
        """The internal vertices in the original graph: both ends of a contracted arc are."""
        return self.internal | self.contracted

    def out_of(self, v: int) -> int:
        """N⁺(v), for v in BN or free."""
        return self.successors[v] & self.heads

    def into(self, v: int) -> int:
        """N⁻(v), for v in FL or free."""
        return self.predecessors[v] & self.tails

    def make_internal(self, v: int) -> None:
        """Puts v into IN, and all its out-neighbours outside T into T (Lemma 1)."""
        others = ~(1 << v)
        children = self.successors[v] & (self.free | self.fl)
        self.internal |= 1 << v
        self.bn = self.bn & others | children & self.free
        self.ln |= children & self.fl
        self.free &= others & ~children
        self.fl &= ~children
        self.tails &= others
        self.heads &= others

    def make_leaves(self, vertices: int) -> None:
        """Moves the vertices from BN to LN, and from free to FL."""
        self.ln |= vertices & self.bn
        self.fl |= vertices & self.free
        self.bn &= ~vertices
        self.free &= ~vertices

    def contract(self, a: int, b: int) -> None:
        """Merges b into a. The other arcs into b go: R6 has shown that no tree uses them."""
        self.successors, self.predecessors = self.successors.copy(), self.predecessors.copy()
        inherited = self.out_of(b) & ~(1 << a)
        self.successors[a] |= inherited
        for x in members(inherited):
            self.predecessors[x] |= 1 << a
        self.successors[b] = self.predecessors[b] = 0
        self.contracted |= 1 << b
        self.free &= ~(1 << b)
        self.tails &= ~(1 << b)
        self.heads &= ~(1 << b)

    def extend(self, avoided: int = 0) -> tuple[int, int]:
        """Grows T as far as it goes without giving an avoided vertex a child.

        Returns the vertices that were given children, and those that were not reached.
        """
        successors, passable = self.successors, self.free & ~avoided
        waiting, missed, parents = self.bn & ~avoided, self.free | self.fl, 0
        while waiting and missed:
            bit = waiting & -waiting
            waiting ^= bit
            if children := successors[bit.bit_length() - 1] & missed:
                parents |= bit
                missed ^= children
                waiting |= children & passable
        if not missed:
            self.spare |= (self.bn | self.free) & ~parents
        return parents, missed

    def dominated_by(self, u: int) -> int:
        """The vertices to which every path from the root passes through u."""
        return self.extend(avoided=1 << u)[1]

    def is_arc_cut(self, u: int) -> bool:
        """Whether the arcs out of u are an arc-cut set: without them, a vertex is out of reach."""
        if self.spare >> u & 1:
            return False
        for x in members(self.successors[u] & (self.free | self.fl)):
            if self.predecessors[x] & (self.bn | self.free) == 1 << u:
                return True  # saves a search for each vertex of a long path
        return self.dominated_by(u) != 0
