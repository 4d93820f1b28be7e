"""Arc lists and tables, where the reader must work out what it has."""

import networkx as nx
import pytest

from dmlst import InputError
from tests.inputs.samples import graph_of, read


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("007 7\n7 07\n", "007>7|7>07"),
        ("a#1 b#2\nb#2 c # why\n", "a#1>b#2|b#2>c"),
        ("graph digraph\ngraph strict\nstrict p\n", "graph>digraph|graph>strict|strict>p"),
        ("graph a {}\na b {}\n", "graph>a|a>b"),
        ("p q\nc p\n", "p>q|c>p"),
        ("start end\nstart a\n", "start>end|start>a"),
        ("source target\nsource a\n", "source>target|source>a"),
        ("a b\nfrom to\nb c\n", "a>b|from>to|b>c"),
        ("to from\na b\n", "b>a"),
        ("# target source\na b\n", "b>a"),
        ("# target,source\na,b\n", "b>a"),
        ("(0,0) (0,1)\n(0,1) (1,1)\n", "(0,0)>(0,1)|(0,1)>(1,1)"),
        ("1 2 0,5\n2 3 1,5\n", "1>2|2>3"),
        ("1 2 1\n2 3 1\n3 1 1\n", "1>2|2>3|3>1"),
        ("1\t2\n2 3\n3\t\t4\n", "1>2|2>3|3>4"),
        ("a\xa0b c\nc d\n", "a\xa0b>c|c>d"),
        ("New York,Rome\nNew York,Oslo\n", "New York>Rome|New York>Oslo"),
        ("Lee, Ann;Ray, Bo\nRay, Bo;Cy\n", "Lee, Ann>Ray, Bo|Ray, Bo>Cy"),
        ('a, "b, c"\n\n,\n"b, c" , d\n', "a>b, c|b, c>d"),
        ("#1,#2\n#2,#3\n", "#1>#2|#2>#3"),
        ("sep=;\nfrom;to\na,b;c\n", "a,b>c"),
        ("Roads, 2024;;\n;;\nId;To;From\n1;b;a\n", "a>b"),
        ("My roads\nsource target\na b\n", "a>b"),
        ("Roads of the town\n1 2\n2 3\n", "1>2|2>3"),
        ("Roads of the town\na,b\nb,c\n", "a>b|b>c"),
        ("Who,Whom\n1,2\n2,3\n", "1>2|2>3"),
        ("Who,Whom,Calls\na,b,2\nb,c,3\n", "a>b|b>c"),
        ("from,to\na,b\nfrom,to\nb,c\n", "a>b|b>c"),
        ("child,parent\na,\nb,a\n", "a>b"),
        ("source,target,type\na,b,Directed\nb,c,Undirected\n", "a>b|b>c|c>b"),
        ("a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n", "a>b|b>c"),
        ("a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "a>b|b>c"),
        ("My matrix\n;a;b\nb;0,5;\na;;0\n", "b>a"),
        (",a,b,\na,0,1,\nb,0,0,\n", "a>b"),
        ("a,\xe9 b\ne\u0301\xa0b,c\n", "a>\xe9 b|\xe9 b>c"),
        ("```csv\na,b\n```\n", "a>b"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)>(0, 1)|(0, 1)>(1, 1)"),
        ("a -> b\nb -> c\n", "a>b|b>c"),
        ("source type target\na calls b\nb calls c\n", "a>b|b>c"),
        ("a calls b\nb calls c\n", "a>b|b>c"),
        ('Von Nach Zeit\na b "6, 18"\nb c 0,5\n', "a>b|b>c"),
        ('p q r\np s "6, 18"\n', "p>q|p>s"),
        ("name,bus0,bus1\nx,a,b\ny,c,d\n", "a>b|c>d"),
        ("name,v0,v1\nx,a,b\ny,c,d\n", "a>b|c>d"),
        ("head,rel,tail\na,r,b\n", "a>b"),
        ("No,Who,Whom\n1,a,b\n2,b,c\n", "a>b|b>c"),
        ("% bip unweighted\n1 1\n", "L1>R1|R1>L1"),
        ("3 2\n1 2\n2 3\n", "1>2|2>3"),
        ("3 2\n101 205\n205 9000\n", "101>205|205>9000"),
        ("3 3\n2 3\n1 3\n1 2\n", "2>3|1>3|1>2"),
        ("1 2\n2 3\n3 4\n", "1>2|2>3|3>4"),
        ("3 1\n1 2\n2 3\n", "3>1|1>2|2>3"),
        ("100 200\n100 300\n100 400\n", "100>200|100>300|100>400"),
        ("5 6\n4 5\n3 4\n", "5>6|4>5|3>4"),
        ("1 2\n3 4\n", "1>2|3>4"),
        ("# from to\n3 2\n1 2\n2 3\n", "3>2|1>2|2>3"),
    ],
)
def test_the_arcs_are_those_meant(tmp_path, text, arcs):
    assert graph_of(read(tmp_path, text))[1] == {tuple(a.split(">")) for a in arcs.split("|")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b\nc\nd e\n", "line 2: expected two vertices"),
        ("a,b\nc,\n", "line 2: expected two vertices"),
        ("Rome Oslo\nNew York Rome\nOslo Bern\n", "line 2: rows differ"),
        ("1 2 3 4\n2 3\n3 4\n", "adjlist"),
        ("1 2 0.5\n2 3 0.5\n3 4", "line 3: .*cut short"),
        ("from,to\na,b\nQuay, north,c\n", "line 3: 3 fields"),
        ('from,to\na,"b\nc,d\n', "line 2: a quote is never closed"),
        ('a b\n"c d\n', "line 2: the quote"),
        ("from,to\n", "no arc"),
        ("# only a comment\n", "no arc"),
        ("5 6\n1 2\n2 3\n3 4\n", "line 1: .*--format arcs"),
        (",a,b\na,0,1\nc,1,0\n", "line 3: the row 'c'"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n", "cut short"),
    ],
)
def test_what_is_broken_or_ambiguous_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (
            "a b\na a\na b\n",
            "2 vertices, 1 arc, directed (assumed); dropped 1 self-loop; dropped 1 repeated arc",
        ),
        ("3 2\n1 2\n2 3\n", "took line 1 as the counts"),
        ("Boss,Worker\na,b\nb,c\n", "if it is a header"),
        ("1,2\n2.0,3\n", "read 2.0 as 2"),
        ("a,2\n2.0,3\n", "'2' and '2.0' are different vertices"),
        ("a b c\nb c d\n", "did not use the links' 'weight'"),
        ("a b\nb c\n#tag c\n", "line 3"),
    ],
)
def test_decisions_are_told(tmp_path, text, note):
    assert note in read(tmp_path, text).summary()


def test_a_first_arc_that_looks_like_counts_can_be_kept(tmp_path):
    assert ("3", "2") in graph_of(read(tmp_path, "3 2\n1 2\n2 3\n", format="arcs"))[1]


def test_arc_lists_in_networkx_order_are_never_taken_as_counted(tmp_path):
    for seed in range(200):
        graph = nx.gnm_random_graph(4 + seed % 9, 4 + seed % 23, seed=seed, directed=True)
        arcs = [(str(u + seed % 2), str(v + seed % 2)) for u, v in graph.edges]
        assert graph_of(read(tmp_path, "".join(f"{u} {v}\n" for u, v in arcs)))[1] == set(arcs)
