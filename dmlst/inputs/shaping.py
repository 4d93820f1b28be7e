"""From what a reader has found to the graph that was asked for: its sites, places and links."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from dmlst.errors import InputError, counted
from dmlst.graphs import conditions
from dmlst.graphs.conditions import Condition
from dmlst.inputs.locating import Locator
from dmlst.inputs.parsed import Malformed, Parsed, check_size, is_number, listed
from dmlst.inputs.ranges import Range
from dmlst.inputs.readers.arc_list import ArcList
from dmlst.inputs.tables import arcs, cells, sites
from dmlst.inputs.tables.table import Table

Columns = Mapping[str, Mapping[int, str]]
LOCATED = conditions.parse("located=yes")  # holds for the sites whose place is beyond doubt


class Options(NamedTuple):
    columns: arcs.Wanted = None
    range: str | None = None
    links: Sequence[Condition] = ()
    sites: Sequence[Condition] = ()
    crs: str | None = None


def graph_in(found: Parsed | Table, options: Options) -> Parsed:
    if isinstance(found, Parsed):
        if options.range is None and options.columns:
            raise Malformed("--columns needs a table, but the file is a graph already")
        parsed = found
    elif options.range is not None:
        parsed = sites.read(found, options.columns)
    elif isinstance(found, ArcList):
        parsed = found.read(options.columns)
    else:
        parsed = arcs.read_table(found, options.columns)
    parsed.notes[:0] = found.notes if isinstance(found, Table) else []
    check_size(parsed.vertex_count, parsed.link_count)
    _choose_links(parsed, options)
    for condition in options.sites:
        if condition != LOCATED:
            _keep_sites(parsed, condition, _meeting(condition, parsed, parsed.attributes, "sites"))
    if options.range is None:
        _place(parsed, options)
    else:
        _link_by_range(parsed, options, isinstance(found, Table))
    return parsed


def _meeting(condition: Condition, parsed: Parsed, columns: Columns, kind: str) -> list[bool]:
    n = parsed.link_count if kind == "links" else parsed.vertex_count
    try:
        texts = columns[condition.name_among(columns, kind)]
        if is_number(condition.value):
            texts = cells.plain_column(texts, parsed.delimiter)
        verdicts = {text: condition.holds(text) for text in {"", *texts.values()}}
    except InputError as error:
        raise Malformed(f"--{kind}: {error}") from None
    return [verdicts[texts.get(place, "")] for place in range(n)]


def _choose_links(parsed: Parsed, options: Options) -> None:
    if options.range is not None:
        if options.links:
            raise Malformed("the links that --range makes have no attributes for --links")
        if parsed.link_count:
            parsed.note(f"passed over the file's {counted(parsed.link_count, 'link')}")
            parsed.keep_links([False] * parsed.link_count)
        return
    unused = dict(parsed.link_fields)
    for condition in options.links:
        columns, count = parsed.link_columns(), parsed.link_count
        parsed.keep_links(_meeting(condition, parsed, columns, "links"))
        name = condition.name_among(columns, "links")
        gaps = count - len(columns[name])
        parsed.note(f"kept the {parsed.link_count} of {count} links with {condition}")
        if gaps:
            parsed.warn(f"{counted(gaps, 'link')} had no {name!r}")
        unused.pop(name, None)
    if unused:
        parsed.note(f"did not use the links' {listed(list(unused), 12)} (see --links)")


def _keep_sites(parsed: Parsed, condition: Condition, met: list[bool]) -> None:
    if not any(met):
        raise Malformed(f"--sites: no site has {condition}")
    parsed.keep_vertices(met)
    parsed.note(f"kept the {parsed.vertex_count} of {len(met)} sites with {condition}")


def _place(parsed: Parsed, options: Options) -> None:
    """Here bad coordinates only cost a picture its layout, unless an option relies on them."""
    try:
        locator = Locator(parsed, options.crs)
        locator.locate()
    except Malformed as fault:
        if options.crs or LOCATED in options.sites:
            raise
        parsed.positions.clear()
        parsed.warn(f"the vertices were not placed: {fault}")
    else:
        if LOCATED in options.sites:
            _keep_located(parsed, locator)
        elif locator.faults and parsed.is_geographic:
            parsed.note(str(_unplaced(parsed, locator, locator.faults)))


def _link_by_range(parsed: Parsed, options: Options, is_table: bool) -> None:
    reach, locator = Range(options.range or "", parsed), Locator(parsed, options.crs)
    locator.locate(options.columns, reach.has_unit)
    if not locator.columns:
        raise Malformed("--range needs coordinates, and the file is a graph already, with none")
    used = list(dict.fromkeys(locator.columns))
    parsed.note(f"linked the sites within range, by {listed(used, 8)}")
    label = sites.name(parsed, used) if is_table else None
    if LOCATED in options.sites:
        _keep_located(parsed, locator)
    elif missing := [v for v in locator.faults if v not in parsed.positions]:
        raise _unplaced(parsed, locator, missing)
    elif locator.faults:
        parsed.warn(str(_unplaced(parsed, locator, locator.faults)))
    reach.link(used[0])
    others = {n: t for n, t in parsed.attributes.items() if t and n not in (*used, label)}
    if unused := [name for name in others if name != reach.column]:
        parsed.note(f"the links do not depend on {listed(unused, 12)} (see --sites)")
    for name, texts in others.items() if is_table else ():
        parsed.attributes[name] = cells.plain_column(texts, parsed.delimiter)


def _keep_located(parsed: Parsed, locator: Locator) -> None:
    met = [v in parsed.positions and v not in locator.faults for v in range(parsed.vertex_count)]
    _keep_sites(parsed, LOCATED, met)


def _unplaced(parsed: Parsed, locator: Locator, vertices: Collection[int]) -> Malformed:
    ids, first = parsed.ids(), min(vertices)
    labels = listed([parsed.names.get(v) or ids[v] for v in sorted(vertices)], 8)
    cause = f"{locator.faults[first]}; {counted(len(vertices), 'site')} without a place: {labels}"
    can_leave_out = len(locator.faults) < parsed.vertex_count
    hint = f" (--sites {LOCATED} leaves such sites out)" * can_leave_out
    return Malformed(cause + hint, parsed.lines.get(first))
