"""Reads what a certificate states: its header and its question."""

import json
from collections.abc import Sequence
from operator import lt
from typing import NamedTuple

from certify.question import Question
from certify.records import LAST_TAG, Records
from certify.tree import require

VERSIONS = {f"dmlst certificate {version}\n".encode(): version for version in LAST_TAG}
FIELD_COUNT = {1: 7, 2: 7, 3: 11, 4: 13}  # each version has the first so many fields of `Header`
MOST_VERTICES, MOST_ARCS, MOST_DECIMALS = 10_000_000, 100_000_000, 400
LARGEST_COST = 1 << 100
LONGEST_HEADER, LONGEST_LABEL, MOST_LABEL_BYTES = 1024, 1 << 23, 1 << 28


class Header(NamedTuple):
    vertices: int | None
    root: int | None
    reachable: int | None
    at_least: int | None
    infeasible: int | None
    leaf_count: int | None
    upper_bound: int | None
    weighted: int | None = None
    cost_decimals: int | None = None
    cost: int | None = None
    cost_bound: int | None = None
    hops: int | None = None
    survive: int | None = None


class Inspector:
    """Sees the question as it is read, before any work is done on it, and may raise `Rejected`."""

    def see_labels(self, labels: list[str]) -> None: ...

    def see_arcs_into(self, v: int, tails: Sequence[int]) -> None: ...

    def see_question(self, question: Question) -> None: ...


def read_statement(records: Records, inspector: Inspector) -> tuple[Header, Question]:
    version = records.version = VERSIONS.get(records.stream.readline(64), 0)
    require(version, f"not a dmlst certificate of version 1 to {max(LAST_TAG)}")
    header = _header(records.stream.readline(LONGEST_HEADER), version)
    n = records.longest = header.vertices or 0
    records.budget.limit(n, MOST_VERTICES, "there are too many vertices")
    require(header.root is None or header.root < n, "the root is not a vertex")
    labels = _labels(records, n)
    inspector.see_labels(labels)
    into = _in_neighbours(records, n, inspector)
    costs = records.expect("COSTS") if header.weighted else None
    require(costs is None or len(costs) == n, "each vertex needs one cost")
    question = Question(
        labels,
        into,
        header.root,
        bool(header.reachable),
        costs,
        header.cost_decimals or 0,
        required=_vertex_set(records, n) if version >= 3 else (),
        forbidden=_vertex_set(records, n) if version >= 3 else (),
        optional=_vertex_set(records, n) if version >= 4 else (),
        gateways=_vertex_set(records, n) if version >= 4 else (),
        senders=_vertex_set(records, n) if version >= 4 else (),
        hops=header.hops,
        survive=bool(header.survive),
    )
    inspector.see_question(question)
    return header, question


def _header(line: bytes, version: int) -> Header:
    require(line.startswith(b"{"), "expected a JSON object")
    items = json.loads(line.decode(), object_pairs_hook=list)
    expected = Header._fields[: FIELD_COUNT[version]]
    require(sorted(name for name, _ in items) == sorted(expected), "wrong or repeated fields")
    for name, value in items:
        least = -MOST_DECIMALS if name == "cost_decimals" else 0
        require(value is None or (type(value) is int and value >= least), f"bad number in {name}")
    header = Header(**dict(items))
    flags = {header.reachable, header.infeasible, header.weighted, header.survive}
    require(flags <= {None, 0, 1}, "a flag is neither 0 nor 1")
    require((header.cost_bound or 0) < LARGEST_COST, "bad number in cost_bound")
    require(header.hops != 0, "bad number in hops")
    most_decimals = MOST_DECIMALS if header.weighted else 0
    require(abs(header.cost_decimals or 0) <= most_decimals, "bad number in cost_decimals")
    return header


def _labels(records: Records, n: int) -> list[str]:
    labels: dict[str, None] = {}
    size = 0
    for _ in range(n):
        line = records.stream.readline(LONGEST_LABEL)
        require(line.startswith(b'"'), "a label is missing")
        size += len(line)
        records.budget.limit(size, MOST_LABEL_BYTES, "the labels are too long")
        label = json.loads(line.decode())
        require(label not in labels, "two vertices have one label")
        labels[label] = None
    return list(labels)


def _in_neighbours(records: Records, n: int, inspector: Inspector) -> list[Sequence[int]]:
    into, arc_count = [], 0
    for v in range(n):
        tails = _vertex_set(records, n)
        require(v not in tails, "an arc is a loop")
        arc_count += len(tails)
        records.budget.limit(arc_count, MOST_ARCS, "there are too many arcs")
        inspector.see_arcs_into(v, tails)
        into.append(tails)
    return into


def _vertex_set(records: Records, n: int) -> Sequence[int]:
    vertices = records.expect("VERTICES")
    require(all(map(lt, vertices, vertices[1:])), "the vertices are repeated or unsorted")
    require(not vertices or vertices[-1] < n, "expected a list of vertices")
    return vertices
