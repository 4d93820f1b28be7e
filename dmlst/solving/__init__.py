"""`solve` and `solutions`: the caller's arguments, checked and sorted."""

import os
from collections.abc import Callable, Hashable, Iterable
from numbers import Real
from typing import TYPE_CHECKING, Any

from dmlst.errors import InputError
from dmlst.inputs.objects import labelled
from dmlst.methods import Method, check_runs_long, check_takes_costs, own_options
from dmlst.question import Question, pose
from dmlst.result import Result
from dmlst.runtime.clock import Clock
from dmlst.solving.answering import Wishes, answer
from dmlst.solving.running import Search, search_by
from dmlst.task import Progress

if TYPE_CHECKING:
    from dmlst.solving.listing import Solutions

# Above this, numbering the vertices by region gains the engine more than it takes.
MOST_VERTICES_IN_CACHE = 20_000
LONG_RUNS = "checkpoint", "scheduler"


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
    start: Any = None,
    gap: float | str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: Any = None,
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
        Span only what the root reaches or, with no root, the most that one vertex reaches.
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
    start
        A `Result`, a tree, its path or a set of relays to begin from. The result is never worse.
        One that does not fit is repaired, and `Result.notes` says so.
    gap
        Stop once (cost - cost_bound) / cost is at most this, given as 0.01 or "1%".
    checkpoint
        A file in which the search is kept as it goes. If it exists, the search goes on from it.
    scheduler
        The address of a Dask scheduler, or a client, over whose workers the search is spread.
    **options
        Passed on to the method, such as `alpha` for "memoized". A method of one's own that has
        an option named like one of the eight above receives that too, in the place of `solve`.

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
    _check_limits(time_limit, threads, ("leaves asked for", at_least, 0))
    asked = _given(cost=cost, required=required, forbidden=forbidden, start=start, gap=gap)
    asked |= {"undirected": undirected} if undirected else {}
    asked |= _given(checkpoint=checkpoint, scheduler=scheduler)
    for name in own_options(method, asked):
        options[name] = asked.pop(name)
    search = search_by(method, options, threads, progress)
    start, gap = asked.pop("start", None), as_share(asked.pop("gap", None))
    long_run = {name: asked.pop(name) for name in LONG_RUNS if name in asked}
    _check_long_run(search, long_run, certificate)
    is_undirected = asked.pop("undirected", False)
    whole = graph if isinstance(graph, Question) else labelled(graph, is_undirected)
    clock = Clock(time_limit)
    with clock.stopped_by_ctrl_c():
        question = pose(whole, root=root, reachable=reachable, **asked)
        if at_least is not None and question.needs_costs:
            raise InputError("at_least counts leaves, so it cannot go with cost or required")
        _check_method(question, search)
        reorder = _is_to_be_reordered(question, search)
        wishes = Wishes(at_least, gap, start, certificate, reorder, **long_run)
        return answer(question, search, clock, wishes).result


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
    start: Any = None,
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
    certificate, progress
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

    _check_limits(time_limit, threads, ("limit", limit, 0))
    if refused := options.keys() & {"at_least", "gap"}:
        raise InputError(f"only proved optima are listed, so {min(refused)} cannot be given")
    long_run = {name: options.pop(name) for name in LONG_RUNS if name in options}
    options |= own_options(method, long_run)
    if refused := _given(**long_run).keys() - options.keys():
        raise InputError(f"a list of optima takes many searches, so it takes no {min(refused)}")
    search = search_by(method, options, threads, progress)
    question = pose(
        graph,
        root=root,
        reachable=reachable,
        undirected=undirected,
        cost=cost,
        required=required,
        forbidden=forbidden,
    )
    _check_method(question, search)
    wishes = Wishes(None, None, start, certificate, _is_to_be_reordered(question, search))
    return Solutions(question, search, wishes, time_limit, limit)


def as_share(gap: object) -> float | None:
    """
    >>> as_share("1%"), as_share("0.25"), as_share(0)
    (0.01, 0.25, 0.0)
    """
    if gap is None:
        return None
    text = str(float(gap) if isinstance(gap, Real) else gap).strip()
    try:
        share = float(f"{text[:-1].rstrip()}e-2" if text.endswith("%") else text)
    except ValueError:
        share = -1.0
    if not 0 <= share <= 1:
        raise InputError(f"the gap is a share from 0 to 1, such as 0.01 or 1%, not {gap!r}")
    return share


def _given(**keywords: Any) -> dict[str, Any]:
    """Those that differ from their default, which is None or ()."""
    return {
        name: value
        for name, value in keywords.items()
        if value is not None and not (isinstance(value, tuple) and not value)
    }


def _check_method(question: Question, search: Search) -> None:
    if question.needs_costs:
        check_takes_costs(search.name, search.method)


def _check_long_run(search: Search, long_run: dict[str, Any], certificate: Any) -> None:
    for keyword in long_run:
        check_runs_long(search.name, search.method, keyword)
    if (path := long_run.get("checkpoint")) is None:
        return
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the checkpoint must be a file's path, not {path!r}")
    if certificate is not None and os.path.realpath(certificate) == os.path.realpath(path):
        raise InputError(f"the certificate would overwrite the checkpoint, {path}")


def _is_to_be_reordered(question: Question, search: Search) -> bool:
    return search.name == "engine" and len(question.graph.labels) > MOST_VERTICES_IN_CACHE


def _check_limits(time_limit: Any, threads: Any, *counts: tuple[str, Any, int]) -> None:
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}")
    for what, value, least in [*counts, ("threads", threads, 1)]:
        if value is not None and not (hasattr(value, "__index__") and value >= least):
            raise InputError(f"the {what} must be a whole number from {least}, not {value!r}")
