import io
import itertools
import json
import pickle
import random
import struct
from collections import Counter
from contextlib import contextmanager, nullcontext
from unittest import mock

import networkx as nx

import dmlst
from certify.certificate import check
from dmlst.engine.parameters import Rules
from dmlst.runtime import cluster
from tests.graphs import strong


@contextmanager
def stopped_after(ticks):
    """Solves in this block stop as at a time limit, once they have asked so often."""
    asked = itertools.count()
    with mock.patch.object(dmlst.Task, "should_stop", lambda _: next(asked) >= ticks):
        yield


def blocks(count, n, degree):
    """Strong digraphs in a chain, which the engine splits into parts."""
    graph = nx.disjoint_union_all([strong(n, degree, seed) for seed in range(count)])
    graph.add_edges_from((joint - 1, joint) for joint in range(n, len(graph), n))
    return graph


def searched_question(seed):
    """A graph that needs a search, and keywords for `solve`. The seeds go through the kinds."""
    rng, kind = random.Random(seed), seed % 5
    graph = [
        strong(100, 6, seed),
        strong(60, 4, seed),
        nx.connected_watts_strogatz_graph(60, 6, 0.5, seed=seed),
        blocks(3, 85 + seed % 7, 6),
        strong(70, 5, seed),
    ][kind]
    keywords = {"root": 0} if seed % 3 == 0 else {}
    if kind in (1, 2):
        keywords["_rules"] = Rules(vertex_rows=False, dear_cuts=kind == 2, heuristics=seed % 2 == 0)
    if kind == 4:
        keywords["cost"] = {v: rng.randint(5, 9) for v in graph}
    return graph, keywords


class Unreliable:
    """Workers that share no memory with the caller, answer in any order, and lose pieces."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.size = self.slots = self.rng.choice([1, 2, 3, 8])
        self.away, self.kinds = [], Counter()

    @property
    def has_room(self):
        return len(self.away) < self.slots

    def send(self, shared, job, on_return):
        shared.future = shared.future or [pickle.loads(pickle.dumps(shared.value)) for _ in "ab"]
        self.away.append((self.rng.choice(shared.future), pickle.dumps(job), on_return))

    def collect(self, patience):
        if self.rng.random() < (0.01 if self.slots else 0.3):
            self.slots = self.size - self.slots
        if self.away and (patience or self.rng.random() < 0.2):
            value, job, on_return = self.away.pop(self.rng.randrange(len(self.away)))
            report = pickle.loads(pickle.dumps(pickle.loads(job)(value)))
            self.kinds[type(pickle.loads(job))] += 1
            on_return(None if self.rng.random() < 0.15 else report)


def unreliable(seed, monkeypatch):
    stand_in = Unreliable(seed)
    monkeypatch.setattr(cluster, "joining", lambda *_: nullcontext(stand_in))
    return stand_in


def assert_proved(result, certificate):
    claim = check(io.BytesIO(certificate.read_bytes()))
    assert claim.leaf_count == result.leaf_count
    if result.costs is None:
        assert claim.upper_bound == result.upper_bound
    else:
        assert (claim.cost, claim.cost_bound) == (result.cost, result.cost_bound)


def write_arcs(graph, path):
    path.write_text("".join(f"v{u} v{v}\n" for u, v in graph.edges))
    return str(path)


def state_in(path):
    """The state that a checkpoint has sealed, read as docs/long-runs.md describes it."""
    content = path.read_bytes()
    start, stop = struct.unpack_from("<QQ", content, len(b"dmlst checkpoint 1\n"))
    return json.loads(content[start:stop])["state"]
