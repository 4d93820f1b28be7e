import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dmlst import InputError
from dmlst.inputs import FORMATS, limits
from tests.inputs.samples import SAMPLES, graph_of, read

GRAPHML = '<graphml><graph><node id="{}"/></graph></graphml>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("p edge 1000000000 1\ne 1 2\n", "line 1: .* over the limit"),
        ("p edge 2 1000000000\ne 1 2\n", "line 1: .* over the limit"),
        ("1000000000 2\n1 2\n2 3\n", "line 1: .* over the limit"),
        ("1000000000 5000000000\n1 2\n", "line 1: .* over the limit"),
        ("*Vertices 1000000000\n*Arcs\n", "line 1: .* over the limit"),
        ("# Nodes: 1000000000 Edges: 1\n1 2\n", "line 1: .* over the limit"),
        ("SECTION Graph\nNodes 1000000000\nEND\n", "line 2: .* over the limit"),
        ("%%MatrixMarket matrix array real general\n1000000000 1000000000\n", "over the limit"),
        (":~~~~~~~~\n", "over the limit"),
        ("digraph {" + "{" * 5000, "nesting"),
        ("graph [" + " a [" * 5000, "nesting"),
        ("<graphml>" + "<a>" * 5000, "nesting"),
        ('{"a":' + "[" * 5000, "nesting"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]>' + GRAPHML.format("&a;"), "entities"),
        ('<!DOCTYPE graphml [<!ENTITY a SYSTEM "a.txt">]>' + GRAPHML.format("&a;"), "entities"),
        ('<!DOCTYPE graphml SYSTEM "a.dtd">' + GRAPHML.format("x&a;"), "entities"),
        ("<!DOCTYPE html>\n<html></html>", "not 'html'"),
        ("p edge 2 1\ne 1 3\n", "line 2: vertex 3 is not from 1 to 2"),
        ("p cnf 2 1\n1 2 0\n", "a formula"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "not square"),
        ("graph { a -> b }", "expected '--'"),
        ("digraph {\na -> 1st }", "line 2: .* in quotes, not '1st"),
        ('digraph {\na -> "b }\n', "line 2: .*cut short"),
        ("graph [\nnode [ id ] ]", "line 2: expected a key and its value"),
        ("[(1, 2),\n (2, 3), ...]", "line 2: .*cut short"),
        ("(1, 2), (2, 3), ...", "cut short"),
        ("digraph {a} digraph {b}", "more than one graph"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: .* undeclared"),
        ('{"nodes": [{"id": 1}, {"id": "1"}], "links": []}', "twice"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "cut short"),
        (b"PK\3\4....", "zip"),
        (b"a b\nc\0 d e f g h i j k l m n\n", "line 2: .*not text"),
        ("é ü\nü ".encode() + b"\xc3", "line 2: UTF-8 text is cut short"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusals_name_their_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MOST_BYTES", gzip.compress(b"a b\n" * 500, mtime=0)),
        ("LONGEST_LINE", b"a " + b"b" * 2000),
        ("MOST_VERTICES", "".join(f"a v{v}\n" for v in range(1001))),
        ("MOST_ARCS", "digraph { {X} -> {X} }".replace("X", " ".join(map(str, range(40))))),
    ],
    ids=lambda value: ascii(value)[:16],
)
def test_each_limit_holds(tmp_path, monkeypatch, limit, content):
    assert read(tmp_path, content).graph.labels
    monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(InputError, match="over the limit of 1,000"):
        read(tmp_path, content)


def test_a_code_page_is_told_and_can_be_named(tmp_path):
    content = "Омск Тула\n".encode("cp1251")
    assert "Windows-1252" in read(tmp_path, content).summary()
    assert graph_of(read(tmp_path, content, encoding="cp1251"))[0] == {"Омск", "Тула"}
    late_accent = ("#" * 2**21 + "\na Zürich\n").encode("cp1252")
    assert graph_of(read(tmp_path, late_accent))[0] == {"a", "Zürich"}
    with pytest.raises(InputError, match="unknown encoding"):
        read(tmp_path, content, encoding="cp99999")


PIECES = st.text('019 \n\t,;"\\#%*-<>/[]{}:&~?ae\xa0²', max_size=4)


@settings(max_examples=400)
@given(
    st.sampled_from(list(SAMPLES.values())),
    st.lists(st.tuples(st.integers(0, 600), st.integers(0, 12), PIECES), max_size=3),
    st.none() | st.sampled_from(list(FORMATS)),
)
def test_a_damaged_file_gives_a_graph_or_one_line(tmp_path, sample, edits, format):
    text = sample.text
    for place, length, piece in edits:
        place %= len(text) + 1
        text = text[:place] + piece + text[place + length :]
    try:
        labels = read(tmp_path, text, format=format).graph.labels
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert len(set(labels)) == len(labels)
