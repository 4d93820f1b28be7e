"""Every tuning constant of the engine, in frozen groups, each with what it trades.

A state carries them, and each compiled class copies its group into a C struct, `tuning`, whose
fields its `.pxd` file lists. So a new value needs no compiling. *Work* is counted in array entries
touched. None of this is part of the public interface.
"""

from collections.abc import Mapping
from functools import lru_cache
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
    relaxations: bool = True  # of many scenarios to one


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
    # A vertex that the LP takes counts as covering so many more. Less leaves the LP's paths over
    # optional vertices sooner, for vertices that cover something at once.
    connector_worth: float = 1.0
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


class MinimalCuts(NamedTuple):
    most_paths: int = 30  # sent between a start and a target; more find lighter cuts, slowly
    negligible: float = 0.01  # lighter vertices carry no flow: quicker searches, heavier cuts
    nearly: float = 0.05  # with so little flow missing, no cut is sought


class CutFinding(NamedTuple):
    most_faults: int = 400  # of one set of relays; more learn its cuts sooner, and crowd the pool
    least_violation: float = 0.05  # less gives a little more bound for many more cuts


class CutPool(NamedTuple):
    """A larger pool spares searches for cuts, and slows each change of a vertex."""

    cuts_per_pair: int = 40  # of a start and a vertex
    most_cuts: int = 150_000
    most_members: int = 10_000_000


class CoverRows(NamedTuple):
    sigma: float = 3.0  # higher moves the estimate faster, and the multipliers slower
    sweeps_per_step: int = 1  # more give truer multipliers, and move the estimate less often
    least_violation: float = 0.02  # less gives a little more bound for many more rows
    nearly_whole: float = 0.98  # a lower share gives zero-half cuts more parts, and slacker ones
    half_share: float = 0.8  # the most work of zero-half cuts, against that of the sweeps
    # In a round at a node, more of these close more nodes, and make each dearer.
    rows_at_node: int = 50
    faults_at_node: int = 20
    finding_share: float = 0.3  # the work on new cuts at nodes, against that of the sweeps


class CutEnumeration(NamedTuple):
    most_rows: int = 512  # the checker's limit; fewer make each step quicker, and prune less
    # A cut is a row if it is at most so many times as long as the one at that place by length.
    # Longer ones leave fewer sets to try at the end, and blunt the bound on the way.
    typical_place: int = 20
    longest_row: float = 1.6


class Repair(NamedTuple):
    taken: float = 0.5  # the share from which a vertex relays at first; less leaves more to prune
    pull: float = 0.9  # how far its share lowers a vertex's price: 0 ignores the LP
    noise: float = 0.2  # more makes plans differ more, and follow the prices less
    hop_price: float = 1e-3  # more prefers short paths to cheap ones
    most_faults: int = 100_000  # of one trial; more need fewer trials, and more memory
    pruning_work_per_arc: int = 10_000  # more prunes a plan further, while all else waits


class PlanSearch(NamedTuple):
    sample: int = 100  # relays compared for one removal: better steps, but fewer
    rest: int = 2  # steps, at most, before a change may be undone; more escape cycles, clumsily


class Turns(NamedTuple):
    # A turn is the shortest and this share of the activity's work so far, up to the longest.
    # Longer turns spend less in the interpreter, and follow a change of the policy later.
    shortest_turn: int = 20_000
    growth: float = 0.125
    shortest_stretch: int = 300_000  # of turns without a gain, before the other parts have theirs
    longest_turn: int = 200_000_000
    longest_turn_on_threads: int = 10_000_000
    work_before_threads: int = 10_000_000  # shorter runs lose more by threads than they gain
    # Threads meet after so many turns each at least, and about so much work each at most. Longer
    # stretches wait less for the slowest thread, and leave the other parts waiting longer.
    fewest_turns: int = 4
    longest_stretch: int = 800_000_000
    awaited_divisor: int = 4  # shortens all these where a checkpoint or a cluster waits for them
    arcs_of_all_lanes: int = 2_000_000  # memory, against the use of many threads
    seconds_between_reports: float = 0.1  # less shows progress sooner, and calls back more often
    fewest_to_log: int = 50  # free vertices; the events of smaller parts would flood the log
    most_lp_bytes_without_proof: int = 20_000_000  # a checkpoint's size, against solving again


class TopLp(NamedTuple):
    # A typical relay costs at least this share of the mean. More neglects the cheap vertices.
    least_unit: float = 0.25
    # Searching begins once the last third of the rounds gain less than so many relays.
    stalled_on_vertices: float = 0.1
    stalled_on_arcs: float = 0.04
    least_rounds: int = 4  # before that is judged; fewer take a slow start for a stall
    least_dear_rounds: int = 8  # the same, with the dear cuts
    most_values: int = 600  # rounds that are remembered; more see slower gains
    # Shares of the gap: the dear cuts are tried once the others gain less than the first, and are
    # used in the search while they have closed the second.
    nearly_stalled: float = 0.03
    worthwhile_cuts: float = 0.3
    # Paths over optional vertices are long, and only far cuts follow them. So these come sooner.
    nearly_stalled_with_optional: float = 0.2
    # For each relay that it has lately gained, a stalled LP gets so many times the search's work,
    # and more the less it lacks of the next bound, down to so much. It has this share at least.
    # More finds the proofs that need no search, and slows the others.
    ratio_per_gain: float = 10.0
    least_lacking: float = 0.05
    least_share: float = 0.05
    # On a map, the dear cuts often take off after a stall. So they get this share for a while.
    patient_rounds: int = 100
    patient_share: float = 0.6
    # These replace the usual values in a stalled LP, for a higher bound from slower rounds.
    deep_flow: float = 0.98
    deep_far_violation: float = 0.01
    deep_half_violation: float = 0.05
    deep_sigma: float = 1.5
    deep_steps: int = 36


class Searching(NamedTuple):
    first_step: float = 0.25  # from a bound to the next goal, in typical relays
    # The step adapts so that each search takes between so many times the work of the last. With
    # less, the earlier searches waste more; with more, a stopped run has an older bound.
    least_growth: float = 4
    most_growth: float = 12
    no_growth: float = 1.3  # with less, a step may also exceed a typical relay
    # A search goes on from the top LP once that has gained so many relays, and the search has done
    # this share of its work since the last time. Its open branches then lose their warm starts.
    restart_gain: float = 0.04
    restart_share: float = 0.25
    shortest_turn: int = 200_000  # a search ends by itself, so longer turns waste little
    work_between_offers: int = 500_000  # less leaves threads idle less, and takes the GIL more
    # In a part with so many free vertices, a node with this share of them left is solved apart.
    # Sooner lets it fall into more pieces, and pays more often for a new LP.
    fewest_to_delegate: int = 600
    delegated_share: float = 0.4
    most_delegated_work: int = 2_000_000_000  # meanwhile its search cannot pause or share work
    most_delegated_parts: int = 2000  # that are remembered: memory against solving them again


class Race(NamedTuple):
    """Arc rows get some *ratio* times the work of vertex rows, by how many relays they lead."""

    # They make a node so much dearer that they break even at a lead of about one. Each further
    # relay saves them a factor of 12; the ratio is keener still, so that the loser wastes little.
    break_even_lead: float = 1.1
    ratio_per_relay: float = 60.0
    largest_ratio: float = 32.0  # higher wastes less on the loser, and corrects a wrong guess later
    # While the ratio is within the first, whichever proved the last bound gets the second on top.
    even_ratio: float = 2.0
    winners_favour: float = 5.0
    # An arc LP that leads at all, and is near the best tree, may need no search.
    clear_lead: float = 0.3
    near_gap: float = 2.0
    # A young arc LP gets this ratio whatever its lead. More finds out sooner that it leads.
    trial_rounds: int = 8
    trial_ratio: float = 0.3
    # Vertex rows, which often settle a small part alone, first get so much. For each relay of the
    # gap after the first, it is so many times less.
    work_per_arc_row_entry: int = 300
    sooner_per_relay: float = 3.0
    most_arc_row_entries: int = 50_000_000  # memory


class Trees(NamedTuple):
    """Shares are of the work on the bound. More finds the last relay sooner, and slows a proof."""

    fewest_arcs_for_a_first_tree: int = 20_000  # smaller graphs have a better one in milliseconds
    notable_gain: float = 0.1  # of the gap; smaller gains count only once they add up to that
    least_walks: float = 1 / 16
    most_walks: float = 1 / 3
    hopeless_gap: int = 10  # no search closes a gap of so many relays
    hopeless_walks: float = 3.0
    # Local search earns so much for each relay that it might save, up to so many.
    eager_walk_per_arc: int = 1000
    most_spare_relays: int = 3
    # It also earns so many times its work at its last gain; fewer when one relay is left to save.
    walks_patience: float = 10
    last_relay_patience: float = 4
    # A part is a map where arc rows lead by so many relays, and by that share of their own gap.
    # With less, dives would displace local search on random graphs, where it finds better trees.
    map_lead: float = 2.0
    map_share: float = 0.3
    most_vertices_for_walks: int = 500  # in larger maps, the other ways leave it nothing
    # Smaller maps and shorter runs are served by local search alone.
    smallest_map: int = 100
    work_before_map_trees: int = 20_000_000
    # Their least share rises from the first to the second over so much work, so that a hard proof
    # does not wait for a tree that chance has withheld. It fades again after so much for each free
    # vertex, so that a long search is hardly slowed.
    least_share: float = 0.03
    late_share: float = 0.6
    rising_work: int = 1_000_000_000
    fading_work_per_vertex: int = 3_000_000
    # What the ways for maps earn for each relay that they might save: the larger of these.
    eager_per_relay: int = 20_000_000
    eager_per_arc: int = 20_000
    map_patience: float = 3  # and so many times their work at their last gains
    # Against the dives' work. Patches and RINS find the last relays, and dives the first.
    patch_share: float = 0.7
    rins_share: float = 1.5
    # Annealing gets this share, once its work is so many times that at its last gain. So do those
    # two while the gap is hopeless.
    resting_share: float = 0.15
    patience: float = 1.3


class Dives(NamedTuple):
    # Each dive is so many times as long as the last. Slower dives find better trees, and with a
    # larger factor less work goes into those that are outdone, but the wait for the next is longer.
    first_rounds: int = 10
    growth: float = 3.0
    most_rounds: int = 300
    # Those that are merged need only differ: no dive has more rounds than this, for each relay of
    # the gap.
    rounds_per_relay: float = 8
    total_pull: float = 0.9  # on prices; less leaves the estimate undecided, more wastes rounds
    trees: int = 6  # each is grown along the estimate and quenched, at the cost of a few rounds
    quench_sweeps: int = 8  # more mends more of a grown tree, and leaves less work for the rounds


class Polishing(NamedTuple):
    # More sweeps can gain where fewer no longer do, and leave the other zones waiting longer.
    first_sweeps: int = 4
    most_sweeps: int = 400
    growth: float = 1.5
    arc_sweeps_per_turn: int = 3_000_000  # shorter turns let the other ways in sooner


class Patches(NamedTuple):
    # Larger patches can gain more, but fewer are solved within their work.
    first_size: int = 80
    smallest_size: int = 20
    least_share: float = 0.02  # in the LP; more makes patches wider, and misses more relays
    growth: float = 1.1  # after a patch that is solved
    shrinking: float = 0.85  # after one that is not
    work: int = 10_000_000  # more solves larger patches, and fewer
    drought_share: float = 0.02  # of all their work since a gain is added, to get out of a rut
    set_up_work_per_arc: int = 200  # what cutting a patch out costs in the interpreter
    work_per_arc: int = 600  # solving it gets a few times that
    most_merged: int = 12  # trees; more offer more choice, and need more work
    first_tolerance: float = 0.4  # RINS frees where tree and LP differ by more; less frees more
    # A larger patch starts from the best tree. Then a part of it can gain, but ties never move.
    most_without_a_hint: int = 400
    # For a patch of merging or of RINS. More solves wider ones, and fewer.
    wide_work: int = 30_000_000
    wide_work_per_vertex: int = 200_000


class Plans(NamedTuple):
    """Shares are of the work on the bound."""

    repair_share: float = 0.2  # more turns new trees into plans sooner
    raw_tree: float = 0.7  # a tree with this share of all costs is not worth pruning yet
    # Local search on cuts earns so many times its work at its last gain, and so much for each
    # arc and each relay that it might save, within these shares.
    patience: float = 6
    eager_walk_per_arc: int = 2000
    least_walks: float = 0.1
    most_walks: float = 0.3
    # The share where no search can close the gap, once the LP has had so many rounds to show that.
    hopeless_walks: float = 2.0
    young_rounds: int = 30
    most_senders: int = 3  # whose trees are tried as bounds; more seldom give a better one
    # The hop limit is enforced for this share of the late targets. More need fewer rounds of that,
    # and each has a larger graph.
    urgent_share: float = 0.3
    # That is done once a tree's gap is this share of what the best plan costs more. Sooner wastes
    # less on a weak relaxation, and goes by trees that are further from its optimum.
    refining_gap: float = 0.5
    older_share: float = 0.3  # of the last relaxation but one, whose bound may still be the better
    most_arcs: int = (
        1_000_000  # of a layered graph; a larger one is made only if nothing else helps
    )


class Splitting(NamedTuple):
    deepest: int = 12  # each level reduces and copies the graph again
    dense: int = 8  # arcs a vertex; reducing a huge graph with more takes long and settles little
    shrinking: float = 0.95  # a lone part is made only if it is this much smaller
    # In a part, each possible root has an arc to the outside, which then is near to everything.
    # That blunts the cuts and patches, so a graph with so many roots splits only into true pieces.
    most_roots: int = 100
    nearly_all: float = 0.9
    smallest_block: int = 20  # free vertices; smaller blocks are cheaper to search than to split
    most_regions: int = 100  # for the root; each is a search of its own
    # Each such case would solve again a block with this share of so many vertices, to save little.
    main_block: float = 0.8
    large_block: int = 500


class Tiles(NamedTuple):
    # Larger tiles lose less at their borders, and take more memory for each thread.
    first_size: int = 65_536
    most_arcs_at_first: int = 1_200_000
    # Smaller graphs get further with a single LP.
    fewest_arcs: int = 1_000_000
    fewest_vertices: int = 90_000
    most_crossing: float = 0.1  # the share of the arcs between tiles; more lose too much
    first_rounds: int = 16  # of each LP, where time allows; each pass doubles them
    sweeps_per_round: int = 2  # of annealing: the tree's share of the work


class Cluster(NamedTuple):
    # Shorter searches and smaller parts are over before they would have arrived.
    work_before_branches: int = 50_000_000
    work_before_travel: int = 20_000_000
    # A piece lasts this share of its search's time so far, within these seconds. Longer pieces
    # spend less on travel. Shorter ones share trees and work sooner, and lose less at a kill.
    share_of_the_search: float = 1 / 25
    shortest_piece: float = 0.25
    longest_piece: float = 10.0
    hurry: float = 5  # pieces are so many times shorter while threads may soon lack a branch
    travel: float = 0.1  # pieces end so many seconds before the time limit, to be back by then
    longest_wait: float = 0.05  # seconds between looks at the limit and Ctrl-C
    work_between_looks: int = 2_000_000  # at the time; less ends a piece more punctually
    most_shelf_bytes: int = 50_000_000  # a worker's memory, against setting up a replica again
    # Of a time limit, annealing a tile is left this share of what its LP gets. With more, the LPs
    # are weaker; with less, the last tiles may not be annealed.
    annealing_share: float = 0.3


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
    minimal_cuts: MinimalCuts = MinimalCuts()
    cut_finding: CutFinding = CutFinding()
    cut_pool: CutPool = CutPool()
    cover_rounds: Rounds = Rounds(top_steps=36, node_steps=4, patience=2.5)
    cover_rows: CoverRows = CoverRows()
    cut_enumeration: CutEnumeration = CutEnumeration()
    repair: Repair = Repair()
    plan_search: PlanSearch = PlanSearch()

    turns: Turns = Turns()
    top_lp: TopLp = TopLp()
    searching: Searching = Searching()
    race: Race = Race()
    trees: Trees = Trees()
    dives: Dives = Dives()
    polishing: Polishing = Polishing()
    patches: Patches = Patches()
    plans: Plans = Plans()
    splitting: Splitting = Splitting()
    tiles: Tiles = Tiles()
    cluster: Cluster = Cluster()

    def changed(self, **groups: Mapping[str, Any]) -> "Parameters":
        """
        >>> Parameters().changed(rules={"orbits": False}).rules.orbits
        False
        """
        new = {name: getattr(self, name)._replace(**values) for name, values in groups.items()}
        return self._replace(**new)


DEFAULTS = Parameters()


@lru_cache(typed=True)
def _as_dict(group: Any) -> Any:
    return group._asdict()


def as_struct(group: _Group) -> _Group:
    """Cython fills a struct from a dict. The struct is then read just as the group is."""
    return cast(_Group, _as_dict(group))
