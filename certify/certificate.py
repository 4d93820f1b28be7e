"""Checks a whole certificate. docs/certificates.md gives the format and why each step is sound."""

import gzip
import json
import zlib
from collections.abc import Sequence
from io import BufferedIOBase, BufferedReader
from typing import BinaryIO, NamedTuple

from certify.case import Case, Graph
from certify.proof import refute
from certify.records import Records
from certify.tree import Rejected, check_tree, require

MAGICS = (b"dmlst certificate 1\n", b"dmlst certificate 2\n")
MOST_VERTICES, LONGEST_LINE, MOST_LABEL_BYTES = 10_000_000, 1 << 23, 1 << 28


class Claim(NamedTuple):
    """What a certificate proves of the part of its graph that the question is about."""

    labels: list[str]
    into: list[Sequence[int]]
    spanned: int
    root: int | None
    reachable: int | None
    at_least: int | None
    infeasible: int | None
    leaf_count: int | None
    upper_bound: int | None


def check(file: BinaryIO) -> Claim:
    """Returns what the certificate proves, or raises `Rejected`."""
    records = Records(BufferedReader(gzip.GzipFile(fileobj=file, mode="rb")))
    try:
        return _check(records)
    except Rejected as error:
        raise Rejected(f"{records.place}: {error}") from None
    except LookupError:
        raise Rejected(f"{records.place}: no such vertex or row") from None
    except (OSError, EOFError, zlib.error, ValueError, RecursionError, MemoryError) as error:
        raise Rejected(f"{records.place}: damaged or malformed ({error})") from None


def _check(records: Records) -> Claim:
    require(records.stream.readline(64) in MAGICS, "not a dmlst certificate of version 1 or 2")
    header = json.loads(records.stream.readline(1024))
    require(
        isinstance(header, dict) and set(header) == {"vertices", *Claim._fields[3:]}, "wrong fields"
    )
    require(all(x is None or (type(x) is int and x >= 0) for x in header.values()), "bad number")
    n, root = header.pop("vertices") or 0, header["root"]
    require(n <= MOST_VERTICES and (root is None or root < n), "a vertex number is out of range")
    labels, records.longest = _labels(records.stream, n), 20 * n + 16
    into: list[Sequence[int]] = []
    for v in range(n):
        into.append(records.vertices(n))
        require(list(into[v]) == sorted(set(into[v]) - {v}), "arcs are repeated, unsorted or loops")
    graph = Graph(into)
    if header["reachable"] and n:
        kept = _largest_reach(graph) if root is None else graph.reach(root, range(n))
        number = {v: i for i, v in enumerate(sorted(kept))}
        graph = Graph([[number[u] for u in into[v] if u in kept] for v in number])
        root = None if root is None else number[root]
    claim = Claim(labels, into, graph.n, **header)
    has_counts = claim.leaf_count is not None or claim.upper_bound is not None
    require(not (claim.infeasible and has_counts) and claim.upper_bound != 0, "absurd counts")
    if claim.leaf_count is not None:
        parent = records.vertices(graph.n)
        arcs = [(u, v) for v, u in enumerate(parent) if u != v]
        top = next((v for v, u in enumerate(parent) if u == v), -1) if root is None else root
        check_tree(range(graph.n), lambda u, v: v in graph.out[u], top, arcs, claim.leaf_count)
    if graph.n and (claim.infeasible or claim.upper_bound is not None):
        goal = graph.n + 1 if claim.upper_bound is None else graph.n - claim.upper_bound
        roots = set(range(graph.n)) if root is None else {root}
        refute(Case(graph, bytearray(graph.n), roots, goal), records)
    require(not records.stream.read(1), "more follows the end of the proof")
    return claim


def _labels(stream: BufferedIOBase, n: int) -> list[str]:
    labels: dict[str, None] = {}
    size = 0
    for _ in range(n):
        line = stream.readline(LONGEST_LINE)
        require(line.startswith(b'"'), "a label is missing")
        label, size = json.loads(line), size + len(line)
        require(label not in labels and size <= MOST_LABEL_BYTES, "labels repeat, or are too long")
        labels[label] = None
    return list(labels)


def _largest_reach(graph: Graph) -> set[int]:
    """What the first vertex of the largest reach reaches. A hub's reach is found only once."""
    everything = range(graph.n)
    hub = max(everything, key=lambda v: len(graph.into[v]) * len(graph.out[v]))
    below_hub, above_hub = graph.reach(hub, everything), Graph(graph.out).reach(hub, everything)
    others, seen, best, most = set(everything) - below_hub, set(), 0, 0
    for v in everything:
        if v not in seen:
            reached = graph.reach(v, others if v in above_hub else everything)
            size = len(reached - below_hub) + len(below_hub) if v in above_hub else len(reached)
            best, most = (v, size) if size > most else (best, most)
            seen |= reached
    return graph.reach(best, everything)
