"""`solve` and `solutions`: the caller's arguments, checked and sorted."""

import os
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any

from dmlst.errors import InputError
from dmlst.inputs.objects import labelled
from dmlst.methods import Method, check_supports
from dmlst.question import Question, pose
from dmlst.result import Result
from dmlst.runtime.clock import Clock
from dmlst.solving.answering import Pipeline
from dmlst.solving.arguments import as_share, check_limits, passing_own_options, settings_of
from dmlst.solving.running import Settings
from dmlst.task import Progress

if TYPE_CHECKING:
    from dmlst.solving.listing import Solutions

__all__ = ["LONG_RUNS", "as_share", "solutions", "solve"]

# Above this, numbering the vertices by region gains the engine more than it takes.
MOST_VERTICES_IN_CACHE = 20_000
LONG_RUNS = "checkpoint", "scheduler"


@passing_own_options("undirected", "cost", "required", "forbidden", "start", "gap", *LONG_RUNS)
def solve(
    graph: Any,
    root: Hashable | None = None,
    method: str | Method = "engine",
    time_limit: float | None = None,
    at_least: int | None = None,
    reachable: bool = False,
    threads: int | None = None,
    certificate: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
    *,
    undirected: bool = False,
    cost: Any = None,
    required: Iterable[Hashable] = (),
    forbidden: Iterable[Hashable] = (),
    optional: Iterable[Hashable] = (),
    gateways: Iterable[Hashable] = (),
    senders: Iterable[Hashable] = (),
    hops: int | None = None,
    survive: bool = False,
    start: Any = None,
    gap: float | str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: Any = None,
    proof: bool = True,
    seed: int = 1,
    log: Callable[[str], object] | None = None,
    **options: object,
) -> Result:
    """Finds an out-branching with the most leaves or, given costs, the cheapest relays.

    An out-branching is a spanning tree whose arcs point away from its root. A leaf has no
    child; the root and the other vertices relay. Self-loops and repeated arcs change nothing,
    and an undirected edge is two arcs.

    Parameters
    ----------
    graph
        A NetworkX, igraph or rustworkx graph, an iterable of arcs, a mapping from each vertex to
        its neighbours, a square NumPy or SciPy adjacency matrix, an array or DataFrame of arcs,
        or a file's path. It is not changed.
    root
        The vertex that must be the root. By default the best is chosen.
    method
        A method's name, `module:function`, or a function from a `Task` to an `Outcome`.
    time_limit
        Seconds after which the best tree so far is returned with a true upper bound.
        Ctrl-C has the same effect.
    at_least
        Stop as soon as it is known whether so many leaves are possible: see `Result.answer`.
    reachable
        Give up the targets that no plan reaches: see `Result.unreached`. With a free root, serve
        the most that one vertex reaches.
    threads
        Threads for the search; by default the cores available. One thread gives the same
        tree on every run.
    certificate
        Where to write the graph, the tree and the proof, for `python -m certify` to check.
    progress
        Called with a `Progress` as the search moves.
    undirected
        Take every arc as an edge.
    cost
        What each vertex costs as a relay, a number from 0: the name of a vertex attribute, a
        mapping or a function. Arithmetic is exact; see `Result.rounding`.
    required, forbidden
        Vertices that must relay, and are paid for even without a child; and those that must not.
        Each set of vertices is a collection, or a condition such as "kind=mast".
    optional
        Vertices that need not be reached. The others, and the required ones, are the targets.
    gateways
        In place of a root: vertices that all have the message, and pass it on only as relays.
    senders
        In place of a root: each of these alone must reach every target, and need not relay.
    hops
        The most arcs over which a target may be reached.
    survive
        After any one relay fails, still reach each target that any plan then could.
    start
        A `Result`, a tree, its path or a set of relays to begin from. The result is never worse.
        One that does not fit is repaired, and `Result.notes` says so.
    gap
        Stop once (cost - cost_bound) / cost is at most this, given as 0.01 or "1%".
    checkpoint
        A file in which the search is kept as it goes. If it exists, the search goes on from it.
    scheduler
        The address of a Dask scheduler, or a client, over whose workers the search is spread.
    proof
        False keeps the proof out of the checkpoint, which stays small and gives no certificate.
    seed
        Where the method's random choices begin.
    log
        Called with a line of text for each event of the search.
    **options
        Passed on to the method, such as `alpha` for "memoized". A method of one's own that has
        an option named like `undirected` or a later one receives it in the place of `solve`.

    Raises
    ------
    InputError
        If the graph or an argument cannot be used.
    MethodError
        If the method's answer fails the check.

    Examples
    --------
    >>> result = solve([(1, 2), (2, 3), (3, 1), (2, 4), (2, 1)])
    >>> result.status, result.root, sorted(result.leaves)
    ('optimal', 2, [1, 3, 4])
    >>> ring = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    >>> sorted(solve(ring, undirected=True, forbidden=["a", "b"]).relays)
    ['c', 'd']

    References
    ----------
    D. Raible and H. Fernau, A Faster Exact Algorithm for the Directed Maximum Leaf Spanning
    Tree Problem.
    """
    check_limits(time_limit, ("leaves asked for", at_least, 0))
    settings = settings_of(
        method,
        options,
        threads,
        progress=progress,
        log=log,
        seed=seed,
        start=start,
        certificate=certificate,
        at_least=at_least,
        gap=as_share(gap),
        checkpoint=checkpoint,
        scheduler=scheduler,
        proof=bool(proof),
    )
    whole = graph if isinstance(graph, Question) else labelled(graph, undirected)
    clock = Clock(time_limit)
    with clock.stopped_by_ctrl_c():
        question = pose(
            whole,
            root=root,
            reachable=reachable,
            cost=cost,
            required=required,
            forbidden=forbidden,
            optional=optional,
            gateways=gateways,
            senders=senders,
            hops=hops,
            survive=survive,
        )
        return Pipeline(question, _fitted(settings, question), clock).answer().result


@passing_own_options(*LONG_RUNS)
def solutions(
    graph: Any,
    root: Hashable | None = None,
    method: str | Method = "engine",
    time_limit: float | None = None,
    *,
    limit: int | None = None,
    reachable: bool = False,
    threads: int | None = None,
    certificate: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
    undirected: bool = False,
    cost: Any = None,
    required: Iterable[Hashable] = (),
    forbidden: Iterable[Hashable] = (),
    optional: Iterable[Hashable] = (),
    gateways: Iterable[Hashable] = (),
    senders: Iterable[Hashable] = (),
    hops: int | None = None,
    survive: bool = False,
    start: Any = None,
    seed: int = 1,
    log: Callable[[str], object] | None = None,
    **options: object,
) -> "Solutions":
    """Lists the optimal relaying sets, each once, as `Result`s that are found on demand.

    Trees with the same relays count as one. A vertex that costs nothing gives one set with it
    and one without, wherever both relay. The arguments are those of `solve`, but for:

    Parameters
    ----------
    limit
        The most results to give.
    time_limit
        Seconds of search for the whole list; the caller's time between results does not count.
    certificate, progress, log
        These cover the first search, which proves the optimum.

    Returns
    -------
    Solutions
        An iterator, whose `complete` says at its end whether it has given every optimum.

    Examples
    --------
    >>> found = solutions([(1, 2), (2, 3), (3, 1)])
    >>> sorted(sorted(result.relays) for result in found), found.complete
    ([[1, 2], [1, 3], [2, 3]], True)
    """
    from dmlst.solving.listing import Solutions

    check_limits(time_limit, ("limit", limit, 0))
    if refused := options.keys() & {"at_least", "gap"}:
        raise InputError(f"only proved optima are listed, so {min(refused)} cannot be given")
    for name in LONG_RUNS:
        if options.pop(name, None) is not None:
            raise InputError(f"a list of optima takes many searches, so it takes no {name}")
    settings = settings_of(
        method,
        options,
        threads,
        progress=progress,
        log=log,
        seed=seed,
        start=start,
        certificate=certificate,
    )
    question = pose(
        graph,
        root=root,
        reachable=reachable,
        undirected=undirected,
        cost=cost,
        required=required,
        forbidden=forbidden,
        optional=optional,
        gateways=gateways,
        senders=senders,
        hops=hops,
        survive=survive,
    )
    return Solutions(question, _fitted(settings, question), time_limit, limit)


def _fitted(settings: Settings, question: Question) -> Settings:
    """Refuses settings that cannot go with the question."""
    if question.needs_costs:
        if settings.at_least is not None:
            others = "a plan's parts" if question.has_plan_parts else "cost or required"
            raise InputError(f"at_least counts leaves, so it cannot go with {others}")
        check_supports(settings.name, settings.method, question.parts)
    return settings._replace(reorder=True) if _is_to_be_reordered(question, settings) else settings


def _is_to_be_reordered(question: Question, settings: Settings) -> bool:
    return settings.name == "engine" and len(question.graph.labels) > MOST_VERTICES_IN_CACHE
