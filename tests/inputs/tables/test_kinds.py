"""The kinds of file that people save or type, each in many variations of one graph."""

import json

import pytest

from dmlst import InputError
from tests.inputs.samples import both_ways, graph_of, read

WORDS = ["hub", "north", "east", "mill", "pond", "quay", "ridge", "dock"]
PAIRS = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 4), (2, 5), (4, 6), (6, 0), (5, 6), (5, 7), (3, 1)]
NAMINGS = {
    "words": WORDS,
    "from 1": list("12345678"),
    "from 0": list("01234567"),
    "codes": [f"N{100 + 7 * v}" for v in range(8)],
    "phrases": [f"{word.title()} Lane" for word in WORDS],
}
ALL, UNSPACED, NAMES = list(NAMINGS), list(NAMINGS)[:4], ["words", "codes", "phrases"]


def arcs_of(naming):
    return [(NAMINGS[naming][u], NAMINGS[naming][v]) for u, v in PAIRS]


def lists_of(naming):
    return {tail: [v for u, v in arcs_of(naming) if u == tail] for tail in NAMINGS[naming]}


def table(template, naming):
    """The template is a top, a row and a bottom, with § between them."""
    top, row, bottom = template.split("§")
    rows = [
        row.format(
            u=u,
            v=v,
            i=i,
            j=i + 1,
            w=i % 3 + 1,
            km=f"{i * 1.3 + 0.5:.1f}",
            big=100 + 37 * i,
            day=f"2024-03-{i + 10}",
            how=["calls", "texts"][i % 2],
        )
        + "\n"
        for i, (u, v) in enumerate(arcs_of(naming))
    ]
    return top + "".join(rows) + bottom


TABLES = {
    ",0,1\n§{i},{u},{v}§": ALL,
    ",0,1,2\n§{i},{u},{v},{w}§": ALL,
    ",a,b,w\n§{i},{u},{v},{w}§": ALL,
    "Unnamed: 0,x1,x2\n§{i},{u},{v}§": ALL,
    "0,1\n§{u},{v}§": NAMES,
    "§{i},{u},{v}§": ALL,
    "§{j}\t{u}\t{v}\t{km}§": ALL,
    "\t0\t1\n§{i}\t{u}\t{v}§": ALL,
    "     0     1\n§{i}  {u}  {v}§": UNSPACED,
    '"","V1","V2"\n§"{j}","{u}","{v}"§': ALL,
    '"";"X1";"X2";"X3"\n§"{j}";"{u}";"{v}";{w},5§': ALL,
    '"V1","V2"\n§"{u}","{v}"§': ALL,
    '"V1" "V2"\n§"{j}" "{u}" "{v}"§': ALL,
    '"from" "to" "weight"\n§"{j}" "{u}" "{v}" {w}§': ALL,
    '"ego" "alter"\n§"{big}" "{u}" "{v}"§': ALL,
    "id,a,b\n§{j},{u},{v}§": ALL,
    "pipe,left,right\n§P{j},{u},{v}§": ALL,
    "pipe,inlet,outlet,metres\n§{big},{u},{v},{km}§": ALL,
    "§E{j},{u},{v}§": ALL,
    "§{day},{u},{v}§": ALL,
    "§{km} {u} {v}§": UNSPACED,
    "§{big} {u} {v}§": UNSPACED,
    "§{u} {big} {v}§": UNSPACED,
    "§{u} {w} {v}§": UNSPACED,
    "§{u} {v} {{'weight': {w}}}§": UNSPACED,
    "§{u} {v} # how: {how}§": UNSPACED,
    "x,y,w\n§{u},{v},{w}§": ALL,
    "§{u} {v} {w} {big}§": UNSPACED,
    "§{w},{u},{v}§": ALL,
    "§{u},{how},{v}§": ALL,
    "§{how};{u};{v}§": ALL,
    "§{u},{v},{how},{day}§": ALL,
    "who,how,whom\n§{u},{how},{v}§": ALL,
    "head,relation,tail\n§{u},{how},{v}§": ALL,
    "when,weight,p,q\n§{day},{w},{u},{v}§": ALL,
    "Boss,Worker\n§{u},{v}§": ALL,
    "gene1 gene2 score\n§{u} {v} {w}§": UNSPACED,
    "start_time,end_time,start_station,end_station\n§{day},{day},{u},{v}§": ALL,
    "from,to,giver,taker\n§{day},{day},{u},{v}§": ALL,
    "Nach;Von\n§{v};{u}§": ALL,
    "# weight,target,source\n§{w},{v},{u}§": ALL,
    "from,to,length\n,,km\n§{u},{v},{km}§": ALL,
    "from,to,length\n-,-,km\n§{u},{v},{km}§": ALL,
    "from,to,length\n(name),(name),(km)\n§{u},{v},{km}§": ALL,
    "from,to,length\ntext,text,km\n§{u},{v},{km}§": ALL,
    "a,b,c\n,,[m]\n§{u},{v},{w}§": ALL,
    "From,To,Calls\n§{u},{v},3§Total,,33\n": ALL,
    "From,To,Calls\n§{u},{v},3§,Sum:,33\n": ALL,
    "From,To,Calls\n§{u},{v},3§,,33\n": ALL,
    "From,To,Calls\n§{u},{v},3§Grand Total,-,33\n": ALL,
    "From,To,Calls\n§{u},{v},3§Total,all,33\n": ALL,
    "From,To\n§{u},{v}§TOTAL,11\n": ALL,
    "p,q,r\n§{u},{v},3§Total,,33\n": ALL,
    "§{u} {v} 3§Total 33\n": UNSPACED,
    "§{u},{v},3§Total,,33\n": ALL,
    "Roads\nExported,2024-01-01\n\nno,p,q,km\n§{j},{u},{v},{km}§": ALL,
    ",,,\n,,From,To\n§,,{u},{v}§": ALL,
    "source,target\n§{u}.0,{v}§": ["from 1", "from 0"],
    "source;target\n§{u};{v},0§": ["from 1", "from 0"],
    "§{u} {v}.00 {w}§": ["from 1", "from 0"],
    "§{u} -> {v}§": ALL,
    "§{u}->{v};§": ALL,
    "My network:\n§- {u} → {v}§": ALL,
    "From -> To\n§{j}. {u} --> {v}  # why§": ALL,
    "§{v} <- {u}§": ALL,
    "§{u} => {v} (3 km)§": ALL,
    "§{u} -> {v} {km}§": ALL,
    "§{u} -> {v} [weight={w}];§": ALL,
    "§{u} -> {v}: {how}§": ALL,
    "§{u} -{how}-> {v}§": ALL,
    "§{u} > {v}§": ALL,
    "§{u}: {v}§": ALL,
    '§"{u}" -> "{v}"§': ALL,
    "§({u}, {v})§": ALL,
    "§('{u}', '{v}', {km}),§": ALL,
    "edges = [\n§    ('{u}', '{v}', {{'weight': {w}}}),§]\n": ALL,
    '§["{u}", "{v}"]§': ALL,
    '§{{"id": {i}, "p": "{u}", "q": "{v}"}}§': ALL,
    '§{{"to": "{v}", "at": "{day}", "from": "{u}"}}§': ALL,
    "From | To\n--- | ---\n§{u} | {v}§": ALL,
    "|    | p | q |\n|---:|:--|:--|\n§| {i} | {u} | **{v}** |§\nMore words.\n": ALL,
    "+---+---+\n| p | q |\n+---+---+\n§| {u} | {v} |§+---+---+\n": ALL,
    "§| {u} | {v} |§": ALL,
    "```mermaid\nflowchart LR\n§  {u}[Text] ==>|{how}| {v}(More)§```\n": UNSPACED,
    "Words\n```mermaid\ngraph TD;\nsubgraph one\n§{u}-->{v};§end\n```\nWords\n": UNSPACED,
    "flowchart LR\n§{u} e{i}@--> {v}\ne{i}@{{ animate: true }}§": UNSPACED,
    "DL n=8 format=edgelist1\nlabels embedded\ndata:\n§{u} {v} {km}§": UNSPACED,
    "%%MatrixMarket matrix coordinate integer general\n8 8 11\n§{u} {v}§": ["from 1", "from 0"],
    "%MatrixMarket matrix coordinate pattern\n% 11 8 8\n§{u} {v} {w}§": ["from 1"],
    "%%MatrixMarket matrix coordinate real general\n§{u} {v} {km}§": ["from 1", "from 0"],
    "%%MatrixMarket matrix coordinate pattern general\n8 8\n§{u} {v}§": ["from 1"],
}


def check(folder, text, arcs, name="graph"):
    vertices = {end for arc in arcs for end in arc}
    assert graph_of(read(folder, text, name)) == (vertices, set(arcs)), text


@pytest.mark.parametrize("template", TABLES)
def test_one_arc_a_row(tmp_path, template):
    for naming in TABLES[template]:
        check(tmp_path, table(template, naming), arcs_of(naming))


@pytest.mark.parametrize(
    "template", ["§{u} -- {v}§", "§{u}--{v}§", "§{u} - {v}§", "§{u} <-> {v}§", "§{u} — {v}§"]
)
def test_edges(tmp_path, template):
    for naming in ALL:
        check(tmp_path, table(template, naming), both_ways(arcs_of(naming)))


@pytest.mark.parametrize(
    ("line", "separator", "namings"),
    [
        ("{} -> {}", ", ", ALL),
        ("{} -> {}", " ", UNSPACED),
        ("{} -> {{{}}}", ",", ALL),
        ("{}: {}", " ", UNSPACED),
        ("{}:{}", ",", UNSPACED),
        ("{}:{}", " ", UNSPACED),
        ("{} : {}", ", ", ALL),
        ("{}: [{}]", ", ", ALL),
        ("{}:\t{}", "\t", UNSPACED),
        ("{}:\n  - {}", "\n  - ", ALL),
        ("{} pp {}", " ", ["words", "from 1"]),
    ],
)
def test_one_vertex_a_line(tmp_path, line, separator, namings):
    for naming in namings:
        lists = [(tail, separator.join(heads)) for tail, heads in lists_of(naming).items() if heads]
        check(tmp_path, "".join(line.format(*item) + "\n" for item in lists), arcs_of(naming))


PRINTERS = {
    "list": lambda arcs, lists: arcs,
    "set": lambda arcs, lists: set(arcs),
    "view": lambda arcs, lists: f"OutEdgeView({arcs})",
    "dictionary": lambda arcs, lists: lists,
    "sets": lambda arcs, lists: {tail: set(heads) for tail, heads in lists.items()},
    "default": lambda arcs, lists: f"defaultdict(<class 'list'>, {lists})",
    "weighted": lambda arcs, lists: {u: [(v, 2.5) for v in lists[u]] for u in lists},
    "one line": lambda arcs, lists: ", ".join(f"{u} -> {v}" for u, v in arcs),
    "JSON lists": lambda arcs, lists: json.dumps(lists, indent=1),
    "JSON pairs": lambda arcs, lists: json.dumps(arcs),
    "JSON weights": lambda arcs, lists: json.dumps({u: dict.fromkeys(lists[u], 2) for u in lists}),
    "JSON data": lambda arcs, lists: json.dumps({u: {v: {} for v in lists[u]} for u in lists}),
    "JSON wrapped": lambda arcs, lists: json.dumps({"name": "roads", "graph": lists}),
    "JSON records": lambda arcs, lists: json.dumps([{"id": u, "links": lists[u]} for u in lists]),
    "JSON columns": lambda arcs, lists: json.dumps(
        {"to": [v for _, v in arcs], "from": [u for u, _ in arcs]}
    ),
}


@pytest.mark.parametrize("printer", PRINTERS)
def test_printed_data(tmp_path, printer):
    for naming in ALL:
        arcs = arcs_of(naming)
        check(tmp_path, str(PRINTERS[printer](arcs, lists_of(naming))), arcs)


@pytest.mark.parametrize(
    "save",
    [
        *["to_csv", "to_json", "to_excel", "to_parquet", "to_string"],
        *[f"to_json {orient}" for orient in ("split", "records", "index", "values", "table")],
    ],
)
def test_what_pandas_saves(tmp_path, save):
    pandas = pytest.importorskip("pandas")
    for library in ("pyarrow", "openpyxl"):
        pytest.importorskip(library)
    method, *orient = save.split()
    path = tmp_path / "frame.xlsx" if method == "to_excel" else tmp_path / "frame"
    for naming in ["words", "from 1", "from 0"]:
        arcs = arcs_of(naming)
        arc_list = pandas.DataFrame(arcs).astype(str if naming == "words" else int)
        weighted = arc_list.set_axis(["p", "q"], axis=1).assign(w=2)[["w", "p", "q"]]
        labels = NAMINGS[naming]
        entries = [[2 * ((u, v) in arcs) for v in labels] for u in labels]
        for frame in (arc_list, weighted, pandas.DataFrame(entries, labels, labels)):
            if len(frame) == 8 and orient in (["records"], ["index"], ["values"], ["table"]):
                continue
            getattr(frame, method)(path, **({"orient": orient[0]} if orient else {}))
            check(tmp_path, path.read_bytes(), arcs)


def vertex_table(header, row, naming):
    rows = (
        row.format(v=v, i=i, w=i % 3 + 1, big=100 + 37 * i * i, kind="abc"[i % 3] + "land")
        for i, v in enumerate(NAMINGS[naming])
    )
    return header + "\n".join(rows) + "\n"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("town,county,people\n", "{v},{kind},{big}"),
        ("id,label\n", "{v},Place {i}"),
        ("Id,Label,tag,note\n", "{v},{kind},t{w},n{i}"),
        ("id,group\n", "{v},{w}"),
        ("node,zone,floor\n", "{v},{w},{w}"),
        ("name,cost\n", "{v},{w}"),
        ("name;mass\n", "{v};{big},5"),
        (",name,size\n", "{i},{v},{big}"),
        ("id,x,y\n", "{v},{big},{w}"),
        ("site,lat,lon\n", "{v},51.{big},-1.{big}"),
        ("task,start,end\n", "{v},2024-03-1{i},2024-04-1{i}"),
        ("", "{v},{kind},{big}"),
        ("", "{v} {big}.5 {w}.25"),
        ("", "{v} {big}.5"),
        ("", "{v}\t{big}.5\t\t{w}.25\t;"),
        ("", '{{"id": "{v}", "kind": "{kind}"}}'),
    ],
)
def test_a_table_of_vertices_is_refused_as_such(tmp_path, header, row):
    for naming in UNSPACED:
        with pytest.raises(InputError, match=r"table of (vertices|sites)"):
            pytest.fail(read(tmp_path, vertex_table(header, row, naming)).summary())


@pytest.mark.parametrize("counts", ["", "8\n", "8 11\n"])
@pytest.mark.parametrize("row", ["{v} {big}.25", "{v} {big}", "{big}", "{v} {w}.5"])
def test_weights_and_then_edges_are_refused_as_such(tmp_path, counts, row):
    for naming in ["from 0", "from 1", "words"]:
        text = counts + vertex_table("", row, naming) + table("§{u} {v}§", naming)
        with pytest.raises(InputError, match="vertex weights and then edges"):
            pytest.fail(text + read(tmp_path, text).summary())


STAR = [("hub", leaf) for leaf in WORDS[1:]]


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("left\tright\tstrength\n", "{i}\t{u}\t{v}\t{w}"),
        ("pipe_id,inlet,outlet,bore\n", "{i},{u},{v},{w}"),
        ("", "{i},{u},{v},{w}"),
    ],
)
def test_the_ends_of_a_star_share_no_value(tmp_path, top, row):
    rows = (row.format(i=i, u=u, v=v, w=i % 3 + 1) for i, (u, v) in enumerate(STAR, 1))
    check(tmp_path, top + "\n".join(rows), STAR)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p,how,q\n1,calls,2\n1,calls,3\n1,texts,4\n1,calls,5\n", "no two of the columns"),
        ("from,to,km\na,,1\nb,,2\n", "no row has both"),
        ("A[Start] --> B\nB -->|yes| C\n", "expected 'flowchart'"),
    ],
)
def test_weak_evidence_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("1,0,1,7\n2,0,2,9\n3,1,3,7\n4,1,4,8\n", "may only number the rows"),
        ("From,Calls\na,3\na,4\nb,3\nc,7\n", "share no vertex"),
        ("from,to\n1,2\n2,#REF!\n", "not for a missing value"),
        ('{"a": [" b "], "b": ["a"]}', "'b' and ' b ' are different"),
        ("a p 1 2\na q 2 3\nb r 3 1\nb s 1 3\n", "passed over, as they share no value"),
        ("head,rel,tail\na,r,b\n", "either direction"),
        ("head,tail\na,b\n", "either direction"),
        ("x,y\n0,1\n1,2\n2,0\n", "coordinates need --range"),
        ("a,b,w\n0,1,1\n1,0,1\n1,2,0\n", "took the numbers as a matrix"),
        ("digraph { a -> b; B -> c }", "'b' and 'B' are different"),
        ("graph TD\nSt. --> b\nSt --> b\n", "'St.' and 'St' are different"),
    ],
)
def test_a_doubt_is_a_warning(tmp_path, text, doubt):
    [warning] = read(tmp_path, text).warnings
    assert doubt in warning


def test_records_are_a_table_like_any(tmp_path):
    records = [{"id": 1, "parent": None}, {"id": 2, "parent": 1}, {"id": 3, "parent": 1}]
    file = read(tmp_path, json.dumps(records))
    assert graph_of(file)[1] == {("1", "2"), ("1", "3")}
    assert "from column 'parent' to 'id'" in file.summary()
    edge = {"source": "a", "target": "b", "type": "Undirected"}
    assert read(tmp_path, json.dumps([edge])).direction == "undirected"


def test_what_json_says_around_its_arcs_holds(tmp_path):
    assert read(tmp_path, '{"n": 4, "edges": [[0, 1], [1, 2]]}').graph.labels == list("0123")
    wrapped = '{"directed": false, "data": [{"from": 0, "to": 1}]}'
    assert read(tmp_path, wrapped).direction == "undirected"
