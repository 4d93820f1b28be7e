"""The public sets, taken from clones of the GitHub repositories that hold them."""

import gzip
from fnmatch import fnmatchcase
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from benchmarks.sets.files import Files, arc_list
from dmlst import InputError, read_graph

ROADS = {
    "anaheim": "Anaheim/Anaheim",
    "austin": "Austin/Austin",
    "berlin_center": "Berlin-Center/berlin-center",
    "berlin_mitte": "*/berlin-mitte-prenzlauerberg-friedrichshain-center",
    "chicago": "chicago-regional/ChicagoRegional",
    "hessen": "Hessen-Asymmetric/Hessen-Asym",
    "sydney": "Sydney/Sydney",
    "winnipeg": "Winnipeg/Winnipeg",
}
BOBL = {
    "geometric": [(1000, 3449), (1000, 7150), (1000, 27002), (5000, 86922)],
    "random": [(1000, 3481), (1000, 7164), (1000, 27966), (5000, 87265)],
}
SPARSE = ["n1000e1694", "n2000e2996", "n3000e4597"]
SOCIAL = ["as-22july06", "ca-CondMat", "cit-HepPh", "email-Enron"]
WEIGHTED = [
    *("50_100_02", "50_500_01", "100_250_04", "100_250_ds_02", "100_750_ds_01", "100_1000_01"),
    *("150_500_02", "150_500_ds_01", "150_2000_01", "200_500_01", "200_750_ds_01", "200_1000_01"),
    *("250_750_02", "250_2000_ds_01", "250_3000_01", "300_1000_01", "300_1000_ds_01"),
    *("300_5000_ds_01", "500_2000", "1000_5000"),
]
CHALLENGES = "npbenchmarkdata/MCDSP/Instance"
REGENERATORS = [
    f"resources/rlp-instances/{size}/*.txt" for size in ("random", "large", "VeryLarge")
]


class Source(NamedTuple):
    """Patterns of files in a repository: those to copy, and by our name those to convert."""

    repository: str
    copied: list[str]
    converted: dict[str, str]


SOURCES = {
    "lucena": Source("xavierwoo/MCDSSolver", ["instances/MLSTP/*"], {}),
    "ieee": Source("xavierwoo/MCDSSolver", ["instances/IEEE/*"], {}),
    "unit-disk": Source("xavierwoo/MCDSSolver", ["instances/MCDSP/*"], {}),
    "weighted": Source(
        "DouglasLee001/NestedLS",
        [f"small_benchmark/1st_classic_dataset_connected_*/vc_{name}.dimw" for name in WEIGHTED],
        {},
    ),
    "regenerators": Source("rmartinsanta/RLP", [], {}),
    "roads": Source(
        "bstabler/TransportationNetworks",
        [],
        {name: f"{path}_net.tntp" for name, path in ROADS.items()},
    ),
    "planar": Source(
        "KaHIP/KaHIP",
        [],
        {"delaunay_n15": "examples/delaunay_n15.graph", "rgg_n15": "examples/rgg_n_2_15_s0.graph"},
    ),
    "bobl": Source(
        "ssfc/npbenchmark",
        [],
        {
            f"{kind}_n{n}_e{m}": f"{CHALLENGES}/BOBL.n{n}e{m}.txt"
            for kind, sizes in BOBL.items()
            for n, m in sizes
        },
    ),
    "sparse": Source(
        "ssfc/npbenchmark", [], {name: f"{CHALLENGES}/Sparse.{name}.txt" for name in SPARSE}
    ),
    "social": Source(
        "microgravitas/network-corpus", [], {name: f"networks/{name}.txt.gz" for name in SOCIAL}
    ),
}


def clone_of(name: str, clones: Path) -> Path:
    return clones / SOURCES[name].repository.partition("/")[2]


def from_clone(name: str, clones: Path, undirected: bool, wanted: str = "*") -> Files:
    """Of the many regenerator instances, only those are converted whose names are wanted."""
    clone, source = clone_of(name, clones), SOURCES[name]
    if name == "regenerators":
        paths = [path for pattern in REGENERATORS for path in _matches(clone, pattern)]
        chosen = (path for path in paths if fnmatchcase(path.stem, wanted))
        yield from ((path.name, _regenerator_graph(path)) for path in chosen)
    for pattern in source.copied:
        yield from ((path.name, path.read_bytes()) for path in _matches(clone, pattern))
    for stem, pattern in source.converted.items():
        text = _converted(_matches(clone, pattern)[0], undirected)
        yield f"{stem}.txt.gz", gzip.compress(text, mtime=0)


def _matches(clone: Path, pattern: str) -> list[Path]:
    if not (paths := sorted(clone.glob(pattern))):
        raise InputError(f"the clone {clone} has no {pattern}")
    return paths


def _regenerator_graph(path: Path) -> bytes:
    """The file ends with the pairs that are *not* joined, numbered from 1."""
    head, _, tail = path.read_text().partition("UnPairedArc=")
    n, ends = int(head.partition(";")[0].removeprefix("nNodes=")), [int(v) for v in tail.split()]
    apart = {(min(u, v) - 1, max(u, v) - 1) for u, v in zip(ends[::2], ends[1::2], strict=True)}
    return arc_list(n, set(combinations(range(n), 2)) - apart)


def _converted(path: Path, undirected: bool) -> bytes:
    """What the largest strong component reaches, renumbered without gaps."""
    graph = nx.DiGraph(read_graph(path, undirected=undirected))
    core = max(nx.strongly_connected_components(graph), key=len)
    kept = core | nx.descendants(graph, next(iter(core)))
    number = {v: place for place, v in enumerate(sorted(kept, key=int))}
    arcs = [(number[u], number[v]) for u, v in graph.edges(kept) if u != v]
    return arc_list(len(kept), [(u, v) for u, v in arcs if u < v or not undirected])
