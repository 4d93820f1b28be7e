"""Takes certificates apart and puts them together, from the documented format alone."""

import gzip
import io
import json
import struct
from dataclasses import dataclass

import dmlst
from certify.certificate import check
from certify.tree import Rejected
from tests.certify import plans
from tests.certify.cases import case_of, graph_of, least_cost

MAGIC = b"dmlst certificate 3\n"
COSTS, WIDE = 20, 256


def packed(tag, *numbers):
    if max(numbers, default=0) >= 2**32:
        return struct.pack(f"<2I{len(numbers)}Q", tag + WIDE, len(numbers), *map(abs, numbers))
    return struct.pack(f"<2I{len(numbers)}I", tag, len(numbers), *(x % 2**32 for x in numbers))


@dataclass
class Parts:
    header: dict
    labels: list
    records: list
    magic: bytes = MAGIC

    @property
    def question_length(self):
        """The number of records before the tree."""
        extra = 2 + bool(self.header["weighted"]) if "weighted" in self.header else 0
        return self.header["vertices"] + extra + 3 * ("hops" in self.header)

    @classmethod
    def of(cls, graph, folder, *args, **options):
        dmlst.solve(graph, *args, certificate=folder / "source.cert", threads=1, **options)
        return cls.read(folder / "source.cert")

    @classmethod
    def read(cls, path):
        stream = io.BytesIO(gzip.decompress(path.read_bytes()))
        magic = stream.readline()
        header = json.loads(stream.readline())
        labels = [json.loads(stream.readline()) for _ in range(header["vertices"])]
        records = []
        while head := stream.read(8):
            tag, length = struct.unpack("<2I", head)
            layout = struct.Struct(f"<{length}{'Q' if tag >= WIDE else 'I'}")
            records.append([tag % WIDE, *layout.unpack(stream.read(layout.size))])
        return cls(header, labels, records, magic)

    @classmethod
    def bound(cls, n, arcs, upper_bound, steps, root=None):
        """A claimed bound with a proof written by hand."""
        header = dict.fromkeys(["reachable", "at_least", "infeasible", "leaf_count"])
        header |= dict.fromkeys(["weighted", "cost_decimals", "cost", "cost_bound"])
        header |= {"vertices": n, "root": root, "upper_bound": upper_bound}
        into = [[0, *sorted(u for u, head in arcs if head == v)] for v in range(n)]
        return cls(header, [str(v) for v in range(n)], [*into, [0], [0], *steps])

    @classmethod
    def about(cls, question, records, **answer):
        """A certificate of version 4 for a question with costs."""
        header = dict.fromkeys(["at_least", "infeasible", "leaf_count", "upper_bound", "cost"])
        header |= {"vertices": len(question.labels), "root": question.root, "hops": question.hops}
        header |= {"reachable": int(question.reachable), "survive": int(question.survive)}
        header |= {"weighted": 1, "cost_decimals": 0, "cost_bound": None} | answer
        sets = ["required", "forbidden", "optional", "gateways", "senders"]
        stated = [[0, *tails] for tails in question.into] + [[COSTS, *question.costs]]
        stated += [[0, *getattr(question, name)] for name in sets]
        return cls(header, question.labels, stated + records, b"dmlst certificate 4\n")

    def raw(self):
        lines = "".join(json.dumps(line) + "\n" for line in [self.header, *self.labels])
        return self.magic + lines.encode() + b"".join(packed(*record) for record in self.records)

    def check(self):
        return check(io.BytesIO(gzip.compress(self.raw(), 1)))


def assert_true_if_accepted(raw):
    """Tells whether the certificate was accepted, and holds it against brute force if so."""
    try:
        claim = check(io.BytesIO(gzip.compress(raw, 1)))
    except Rejected:
        return False
    if claim.has_plan_parts:
        least = plans.least_cost(claim)
        assert not claim.infeasible or least is None
        assert claim.plan is None or plans.is_plan(claim, set(claim.plan))
        assert least is None or (claim.cost_bound or 0) <= least
        return True
    number = {v: i for i, v in enumerate(claim.part)}
    arcs = [(u, v) for v in number for u in claim.into[v] if u not in claim.forbidden]
    arcs = [(number[u], number[v]) for u, v in arcs if u in number]
    graph = graph_of(len(number), arcs, [claim.costs[v] if claim.costs else 1 for v in number])
    required, forbidden = (
        [number[v] for v in vertices if v in number]
        for vertices in (claim.required, claim.forbidden)
    )
    roots = None if claim.root is None else [number[claim.root]]
    least = least_cost(case_of(graph, 2**99, roots, required, forbidden))
    if least is None:
        assert claim.leaf_count is None
        return True
    assert not claim.infeasible
    assert claim.cost is None or claim.cost >= least
    assert claim.cost_bound is None or claim.cost_bound <= least
    assert claim.upper_bound is None or claim.upper_bound >= max(1, len(number) - least)
    return True
