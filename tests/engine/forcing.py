"""Parameters under which small graphs reach what only large ones would, and what then ran."""

from dmlst.engine.parameters import DEFAULTS
from tests.certify.parts import Parts


def tiles(size):
    return {"tiles": {"fewest_arcs": 0, "first_size": size, "first_rounds": 3, "most_crossing": 1}}


MAP = {
    "trees": {"map_lead": -1e9, "map_share": -1e9, "smallest_map": 0, "work_before_map_trees": 0}
    | {"least_share": 1.0, "resting_share": 1.0},
    "patches": {"first_size": 20, "smallest_size": 3, "work": 100_000, "wide_work": 100_000},
    "dives": {"first_rounds": 2, "most_rounds": 4},
    "polishing": {"arc_sweeps_per_turn": 10_000},
}
DELEGATION = {"searching": {"fewest_to_delegate": 0, "delegated_share": 0.9}}
THREADS = {"turns": {"work_before_threads": 0}, "searching": {"work_between_offers": 1}}
RESTARTS = {
    "top_lp": {"stalled_on_arcs": 1e9, "least_dear_rounds": 2, "least_share": 0.9}
    | {"worthwhile_cuts": 0},
    "searching": {"restart_gain": 1e-9, "restart_share": 0},
}
OFTEN_STOPPED = {"pacing": {"work_between_ticks": 100_000}}
TINY_PIECES = {
    "cluster": {"work_before_branches": 0, "work_before_travel": 0, "work_between_looks": 50_000}
    | {"shortest_piece": 0.002, "travel": 0.001}
}


def forced(*changes, **rules):
    """Keywords for `solve`."""
    parameters = DEFAULTS.changed(rules=rules)
    for change in changes:
        parameters = parameters.changed(**change)
    return {"_parameters": parameters}


def steps_in(certificate):
    return {step for step, *_ in Parts.read(certificate).records}


def ran(result):
    """The activities that have done some work."""
    return {row.activity for row in result.ledger if row.work}
