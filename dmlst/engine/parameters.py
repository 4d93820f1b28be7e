"""Every tuning constant of the engine, in frozen groups, each with what it trades.

A state carries them, and each compiled class copies its group into a C struct, `tuning`, whose
fields its `.pxd` file lists. So a new value needs no compiling. *Work* is counted in array entries
touched. None of this is part of the public interface.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar, cast

_Group = TypeVar("_Group", bound=NamedTuple)


class Rules(NamedTuple):
    """Switches, so that each part of the engine can be tested with the others off."""

    last_parent: bool = True
    dominators: bool = True
    dominance: bool = True
    symmetry: bool = True
    splitting: bool = True
    vertex_rows: bool = True
    arc_rows: bool = True
    dear_cuts: bool = True
    orbits: bool = True
    fixing: bool = True
    enumeration: bool = True
    heuristics: bool = True
    patching: bool = True


class Pacing(NamedTuple):
    work_between_ticks: int = 2_000_000  # less heeds a limit sooner, and takes the GIL more often
    longest_rest: int = 32  # longer wastes less on a rule that fails, and notices later if it pays


class Reductions(NamedTuple):
    most_rounds: int = 50  # a chain that yields one vertex a round must not cost quadratic time
    most_rivals: int = 256  # of a dominated vertex; keeps a pass near-linear around hubs


class Symmetry(NamedTuple):
    most_levels: int = 16  # of individualisation; more reach larger groups, and take memory
    most_rounds: int = 40  # of refinement; more tell the vertices of a long graph apart, slowly
    work_per_arc: int = 3000  # for one orbit; more finds all of it in very regular graphs
    most_failures: int = 12  # with no success; fewer spare a regular graph that has no symmetry
    # With more cells than this share of the vertices, too little is symmetric to pay.
    most_cells: float = 0.7


class Sweeps(NamedTuple):
    near_zero: float = 0.025  # columns this near to a positive z damp a step: safer, but slower
    largest_step: float = 1.0  # in prices; longer ones overshoot while no column is taken
    lowest_price: float = 1e-4  # cheaper columns get its rate, or they would hold their rows still


class Lp(NamedTuple):
    patience: int = 2  # rounds that a row may idle at multiplier 0: slower sweeps, less separation
    most_row_numbers: int = 30_000_000  # memory against the bound of a large, dense graph
    # Reinforcement makes a vertex cheaper if its share is above the first, down to the second. A
    # low even share suits dense graphs, in which a relay's share is spread over many neighbours.
    even_share: float = 0.3
    lowest_price: float = 0.3
    # The margin below its price, within which an arc is in play, adapts to keep about so many.
    # With fewer, sweeps are quicker, but more of the others become overloaded unseen.
    arcs_per_free_vertex: float = 3.0
    narrowest_margin: float = 0.02  # of a price; narrower keeps that count even where arcs tie
    margin_step: float = 1.25  # larger reaches that count sooner, and swings about it more


class Rounds(NamedTuple):
    """Of an LP. More steps in a round give a truer estimate, and fewer give new rows sooner."""

    top_steps: int
    node_steps: int
    patience: float  # a node's LP goes on if so many more rounds like its last would close it
    most_rounds: int = 16  # at one node; after more, branching gains faster


class ArcRows(NamedTuple):
    cold_rounds: int = 4  # until the estimate is worth a thorough separation
    # Near cuts are added where less than so much flow enters: first the deep ones, and then ever
    # more. Nearer to 1 gives a little more bound for many more rows.
    first_flow: float = 0.5
    flow_step: float = 0.04
    most_flow: float = 0.88
    sigma: float = 3.0  # higher moves the estimate faster, and the multipliers slower
    violated: float = 0.001  # smaller violations are noise
    nearly_tight: float = -0.02  # rows this close to binding are added as parts for zero-half cuts
    # The most work of each dear separator, against that of the sweeps.
    far_share: float = 0.4
    half_share: float = 0.8


class VertexCuts(NamedTuple):
    # Sets are sought among the vertices above each of these shares: the higher finds smaller ones.
    heavy: float = 0.6
    light: float = 0.2
    violated: float = 0.8  # nearer to 1 gives a little more bound for many more rows
    largest_set: int = 200  # larger sets make long rows that are seldom violated


class NearCuts(NamedTuple):
    least_gain: float = 0.005  # smaller gains are noise in the estimate
    most_steps: int = 4  # more find larger sets, and slow every round
    # A relay's set starts as one vertex, so it gets more steps, and may take some that lose.
    most_steps_from_relay: int = 8
    least_gain_from_relay: float = -0.1


class FarCuts(NamedTuple):
    least_violation: float = 0.04  # less gives a little more bound for many more rows
    free_widening: float = 0.001  # the flow that a shorter row may let in
    # A round may spend so much work for each vertex. It doubles when a round finds few rows, since
    # only larger cuts are then left.
    least_effort: int = 300
    most_effort: int = 10_000
    vertices_per_row: int = 100  # "few" is less than one row for so many vertices
    # A search sees so many vertices, and one more for so much of the work that is left.
    shortest_reach: int = 30
    work_per_reach: int = 1000
    batch: int = 8  # targets that share false sources: more are quicker, and miss more cuts
    large_set: int = 10  # the members of a larger one are not tried, as they would mostly find it
    # The shares from which an arc or a vertex counts as such. They only order the targets.
    feeding: float = 0.1
    relaying: float = 0.3
    sure: float = 0.9  # lower makes sources of more members of a cut, and hides more cuts


class MinCut(NamedTuple):
    # Capacities lean on a running mean of y. Cuts of the latest y alone are easily dodged.
    memory: float = 0.8
    smoothing: float = 0.6
    nearly_whole: float = 0.9  # lower makes sources sooner, and hides the cuts above it
    negligible: float = 0.002  # lighter arcs are left out: quicker searches, some false alarms


class ZeroHalf(NamedTuple):
    # The rows of a window. Small windows are quick and give short cuts, so the size doubles only
    # when a round finds few, and then starts again.
    smallest_window: int = 64
    largest_window: int = 1024
    windows_per_cut: int = 4  # "few" is less than one cut for so many windows
    columns_per_row: int = 4  # taken columns; a window's matrix has room for so many
    cuts_per_window: int = 10  # more raise the bound in fewer rounds, and crowd the LP
    most_uses: int = 2  # of a row in one round; beyond that, cuts are near copies of each other
    longest_cut: int = 300  # in columns in play; longer ones slow the sweeps more than they gain
    most_slack: float = 0.2  # slacker rows are seldom part of a violated cut
    least_violation: float = 0.1  # less gives a little more bound for many more rows
    row_weight: float = 0.002  # added to each row's slack: more prefers short cuts to deep ones
    hub_degree: int = 400  # the neighbours of a vertex with more arcs are not near each other
    negligible: float = 0.003  # lighter columns are left out of the parities
    undecided: float = 0.05  # a window's centre has a share at least this far from whole


class Growth(NamedTuple):
    noise: float = 0.05  # more makes trees differ more, and follow the estimate less
    # Pruning a relay walks all below it, which a large tree cannot afford for each one.
    pruning_work_per_arc: int = 100
    most_pruning_work: int = 5_000_000


class LocalSearch(NamedTuple):
    sample: int = 100  # relays compared for one removal: better steps, but fewer
    rest: int = 12  # steps, at most, before a relay that could not go is tried again
    detour_chance: float = 0.5  # more rearranges the trunk faster, and undoes more of the covering
    tries: int = 4  # to find a relay that can go, or a detour, before a step goes without
    steps_per_relay: int = 60  # without a gain, before a restart


class Annealing(NamedTuple):
    # Temperatures, in typical relays. Hotter runs forget more of the tree, and need more sweeps.
    hot: float = 0.15
    cold: float = 0.06
    pull: float = 0.8  # how far the LP's estimate shifts a vertex's cost: 0 ignores it
    connector_chance: float = 0.2  # such moves rearrange the trunk, and each costs a walk
    zone_size: int = 500  # larger zones overlap less; smaller ones keep more of their luck
    longest_walk: int = 100  # up the tree; longer ones see long cycles, and slow moves that fail


class Nodes(NamedTuple):
    enumerated_budget: int = 7  # with so few relays left to spend, enumeration beats the LP
    enumeration_nodes: int = 1_000_000  # the most that the checker repeats in one step
    quick_enumeration: int = 1000  # nodes; a longer one that settles nothing lowers the budget
    # A root with such a share is no longer split off: that would leave its branch's LP as it is.
    settled_root: float = 0.9
    most_saved: int = 8_000_000  # memory; past so many numbers, branches start from the top's LP


class Parameters(NamedTuple):
    seed: int = 1
    rules: Rules = Rules()
    pacing: Pacing = Pacing()
    reductions: Reductions = Reductions()
    symmetry: Symmetry = Symmetry()
    sweeps: Sweeps = Sweeps()
    lp: Lp = Lp()
    vertex_rounds: Rounds = Rounds(top_steps=10, node_steps=3, patience=4.0)
    arc_rounds: Rounds = Rounds(top_steps=24, node_steps=16, patience=5.0)
    arc_rows: ArcRows = ArcRows()
    vertex_cuts: VertexCuts = VertexCuts()
    near_cuts: NearCuts = NearCuts()
    far_cuts: FarCuts = FarCuts()
    min_cut: MinCut = MinCut()
    zero_half: ZeroHalf = ZeroHalf()
    growth: Growth = Growth()
    local_search: LocalSearch = LocalSearch()
    annealing: Annealing = Annealing()
    nodes: Nodes = Nodes()

    def changed(self, **groups: Mapping[str, Any]) -> "Parameters":
        """
        >>> Parameters().changed(rules={"orbits": False}).rules.orbits
        False
        """
        new = {name: getattr(self, name)._replace(**values) for name, values in groups.items()}
        return self._replace(**new)


DEFAULTS = Parameters()


def as_struct(group: _Group) -> _Group:
    """Cython fills a struct from a dict. The struct is then read just as the group is."""
    return cast(_Group, group._asdict())
