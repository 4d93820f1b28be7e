"""One small graph in every format, with what each file must give."""

from typing import NamedTuple

from dmlst.inputs import read_file

PAIRS = [(0, 1), (0, 2), (2, 3), (3, 1)]
NAMES = ["Depot", "Mill Lane", "Zürich", "Quay", "Alone"]
WORDS = ["Depot", "Mill", "Zürich", "Quay"]
FROM_ONE, FROM_ZERO = list("12345"), list("01234")


class Sample(NamedTuple):
    format: str
    labels: list
    directed: bool
    text: str

    @property
    def graph(self):
        arcs = {(self.labels[u], self.labels[v]) for u, v in PAIRS}
        return set(self.labels), arcs if self.directed else both_ways(arcs)


def both_ways(arcs):
    return {*arcs, *((v, u) for u, v in arcs)}


def graph_of(file):
    labels = file.graph.labels
    return set(labels), {(labels[u], labels[v]) for u, v in file.graph.digraph.arcs()}


def read(folder, content, name="graph", **options):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_file(path, **options)


def each(template, items):
    return "".join(template.format(*item) + "\n" for item in items)


NAMED = [(NAMES[u], NAMES[v]) for u, v in PAIRS]
NUMBERED = [(u + 1, v + 1) for u, v in PAIRS]
NODES = list(enumerate(NAMES, 1))
MATRIX = [[int((u, v) in PAIRS) for v in range(5)] for u in range(5)]

SAMPLES = {
    "plain.txt": Sample(
        "arcs", WORDS, True, each("{} {}", [(WORDS[u], WORDS[v]) for u, v in PAIRS])
    ),
    "quoted.txt": Sample("arcs", NAMES[:4], True, each('"{}" "{}" 0.5 # why', NAMED)),
    "networkx.edgelist": Sample(
        "arcs", FROM_ONE[:4], True, each("{} {} {{'a': 1, 'b': 2}}", NUMBERED)
    ),
    "counted.txt": Sample("counted", FROM_ONE, True, "5 4\n" + each("{} {}", NUMBERED)),
    "weighted.txt": Sample("counted", FROM_ONE, True, "5 4\n" + each("{} {} 7", NUMBERED)),
    "snap.txt": Sample(
        "tsv",
        FROM_ONE,
        False,
        "# Undirected graph: x\n# Nodes: 5 Edges: 4\n" + each("{}\t{}", NUMBERED),
    ),
    "out.konect": Sample(
        "arcs", FROM_ONE, False, "% sym positive\n% 4 5 5\n" + each("{} {}\t2 99", NUMBERED)
    ),
    "bare.csv": Sample("csv", NAMES[:4], True, each("{},{}", NAMED)),
    "gephi.csv": Sample(
        "csv",
        NAMES[:4],
        False,
        "Target,Source,Type,Weight\n" + each("{1},{0},Undirected,1.5", NAMED),
    ),
    "pandas.csv": Sample("csv", FROM_ONE[:4], True, ",from,to\n" + each("9,{},{}", NUMBERED)),
    "table.tsv": Sample("tsv", NAMES[:4], True, "From Node\tTo Node\n" + each("{}\t{}", NAMED)),
    "matrix.csv": Sample(
        "matrix",
        NAMES,
        True,
        f",{','.join(NAMES)}\n"
        + each(
            "{},{},{},{},{},{}", [[name, *row] for name, row in zip(NAMES, MATRIX, strict=True)]
        ),
    ),
    "matrix.txt": Sample("matrix", FROM_ONE, True, each("{} {} {} {} {}", MATRIX)),
    "colour.col": Sample(
        "dimacs", FROM_ONE, False, "c a graph\np edge 5 4\n" + each("e {} {}", NUMBERED)
    ),
    "roads.gr": Sample(
        "dimacs", FROM_ONE, True, "p sp 5 4\nc arcs\n" + each("a {} {} 10", NUMBERED)
    ),
    "pace.gr": Sample("pace", FROM_ONE, False, "c a graph\np ds 5 4\n" + each("{} {}", NUMBERED)),
    "mesh.graph": Sample("metis", FROM_ONE, False, "% a mesh\n5 4\n2 3\n1 4\n1 4\n3 2\n\n"),
    "weights.graph": Sample(
        "metis", FROM_ONE, False, "5 4 011\n9 2 1 3 1\n9 1 1 4 1\n9 1 1 4 1\n9 3 1 2 1\n9\n"
    ),
    "steiner.stp": Sample(
        "stp",
        FROM_ONE,
        False,
        "33D32945 STP File, STP Format Version 1.0\n"
        "SECTION Graph\nNodes 5\nEdges 4\n"
        + each("E {} {} 1", NUMBERED)
        + "END\nSECTION Coordinates\nDD 1 3 4\nEND\nEOF\n",
    ),
    "sparse.mtx": Sample(
        "mtx",
        FROM_ONE,
        True,
        "%%MatrixMarket matrix coordinate real general\n% c\n5 5 5\n5 1 0.0\n"
        + each("{} {} -1e3", NUMBERED),
    ),
    "igraph.graphml": Sample(
        "graphml",
        NAMES,
        True,
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml>\n<key id="k" attr.name="name"/>\n<graph edgedefault="directed">\n'
        + each('<edge source="n{}" target="n{}"/>', NUMBERED)
        + each('<node id="n{}"><data key="k">{}</data></node>', NODES)
        + "</graph>\n</graphml>\n",
    ),
    "gephi.gexf": Sample(
        "gexf",
        NAMES,
        False,
        '<gexf xmlns="urn:any">\n<graph>\n<nodes>\n'
        + each('<node id="{0}" label="{1}"><viz:position x="{0}" y="4"/></node>', NODES)
        + "</nodes>\n<edges>\n"
        + each('<edge source="{}" target="{}"/>', NUMBERED)
        + "</edges>\n</graph>\n</gexf>\n",
    ),
    "lists.gml": Sample(
        "gml",
        NAMES,
        True,
        'Creator "x"\ngraph [\ndirected 1\n'
        + each('node [ id {} label "{}" graphics [ x 1 y 4 ] ]', NODES)
        + each("edge [ source {} target {} ]", NUMBERED)
        + "]\n",
    ),
    "pajek.net": Sample(
        "pajek",
        NAMES,
        True,
        "*Network x\n*Vertices 5\n"
        + each('{} "{}" 0.1 0.2', NODES)
        + "*Arcs\n1 2 1\n*Arcslist\n1 3\n3 4\n4 2\n*Edges\n",
    ),
    "chains.dot": Sample(
        "dot",
        NAMES,
        True,
        '/* c */ strict digraph "g" {\nnode [shape=box]; rankdir=LR\n'
        'Depot:n -> {"Mill" + " Lane" Zürich} [label=<<b>x</b>>]\n'
        'subgraph cluster { Zürich -> Quay -> "Mill Lane" } // c\nAlone [pos="1,4!"]\n}\n',
    ),
    "d3.json": Sample(
        "json",
        NAMES,
        True,
        '{"nodes": ['
        + ", ".join(f'{{"name": "{name}"}}' for name in NAMES)
        + '],\n"links": ['
        + ", ".join(f'{{"source": {u}, "target": {v}}}' for u, v in PAIRS)
        + "]}\n",
    ),
    "typed.txt": Sample(
        "typed", NAMES, True, "Depot -> Mill Lane, Zürich\nZürich -> Quay -> Mill Lane\nAlone\n"
    ),
    "printed.txt": Sample("python", NAMES[:4], True, f"{NAMED}\n"),
    "page.md": Sample(
        "markdown",
        NAMES[:4],
        True,
        "# Roads\n\nSome words.\n\n| To | From |\n|:--|--:|\n" + each("| {1} | `{0}` |", NAMED),
    ),
    "chart.mmd": Sample(
        "mermaid",
        [*WORDS, "Alone"],
        True,
        "graph LR\n%% why\nDepot[The depot] --> Mill & Zürich\n"
        "Zürich -- by boat --> Quay((Q)) -.->|on foot| Mill;Alone\nstyle Quay fill:#fff\n",
    ),
    "cells.sif": Sample(
        "sif",
        NAMES,
        True,
        "Depot\tpp\tMill Lane\tZürich\nZürich\tpd\tQuay\nQuay\tpp\tMill Lane\nAlone\n",
    ),
    "trivial.tgf": Sample(
        "tgf", NAMES, True, each("{} {}", NODES) + "#\n" + each("{} {} a road", NUMBERED)
    ),
    "guess.gdf": Sample(
        "gdf",
        NAMES,
        False,
        "nodedef>name VARCHAR,label VARCHAR,color VARCHAR\n"
        + each("s{},{},'1,2,3'", NODES)
        + "edgedef>node1 VARCHAR,node2 VARCHAR\n"
        + each("s{},s{}", NUMBERED),
    ),
    "ucinet.dl": Sample(
        "dl",
        NAMES,
        True,
        'DL N = 5\nformat = fullmatrix\nlabels:\nDepot,"Mill Lane",Zürich\nQuay,Alone\ndata:\n'
        + each("{} {} {} {} {}", MATRIX),
    ),
    "roads_net.tntp": Sample(
        "tntp",
        FROM_ONE,
        True,
        "<NUMBER OF NODES> 5\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n\n~\tinit\tterm\t;\n"
        + each("\t{}\t{}\t900\t;", NUMBERED),
    ),
    "design.txt": Sample(
        "sndlib",
        WORDS,
        False,
        "?SNDlib native format; type: network; version: 1.0\n# nodes\nNODES (\n"
        + each("  {1} ( {0} 50.5 )", enumerate(WORDS))
        + ")\nLINKS (\n"
        + each("  L ( {} {} ) 0 0 0 0 ( 40 7 )", [(WORDS[u], WORDS[v]) for u, v in PAIRS])
        + ")\nDEMANDS (\n  D ( Depot Quay ) 1 5 UNLIMITED\n)\n",
    ),
    "nauty.g6": Sample("graph6", FROM_ZERO, False, "Dr?\n"),
    "nauty.s6": Sample("sparse6", FROM_ZERO, False, ":DaHJ\n"),
    "nauty.d6": Sample("digraph6", FROM_ZERO, True, "&DW?Q??\n"),
}
