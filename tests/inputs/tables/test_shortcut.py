"""Large tables take a compiled shortcut, and must give what the careful reading gives."""

import gzip
import random

import pytest

from dmlst import InputError
from dmlst.inputs.tables import bulk, table
from dmlst.inputs.text import lines, progress
from tests.inputs.samples import graph_of, read

NAMES = ["a", "b", "7", "12", "é", "a_long_name", "a_long_name_too", "Zürich-Nord", "from", "NA"]
ODDITIES = [*'"#%(){}/\\\t ,;\xa0\x0b\n', '""', "// ", " # ", "\n\n", "Total"]
LAYOUTS = [
    ("", "{} {}"),
    ("", " {}\t {} 0.5 "),
    ("", "{} {} {{'a': 1}}"),
    ("", '"{}" "{}"'),
    ("", "{}\t{}"),
    ("from,to\n", "{}, {}"),
    ("n;to;from\n", '"1";" {}";"{}"'),
    ("source,target,type\n", "{},{},Undirected"),
    ("", "{} -> {}"),
    ("", "{} -- {}"),
    ("p edge 12 40\n", "e {} {}"),
    ("p sp 12 40\n", "a {} {} 3"),
    ("p ds 12 40\n", "{} {}"),
    ("%%MatrixMarket matrix coordinate real symmetric\n12 12 40\n", "{} {} 1"),
    ("%%MatrixMarket matrix coordinate pattern general\n12 12 40\n", "{} {}"),
    ("12 40\n", "{} {}"),
]


def outcome(folder, text):
    try:
        file = read(folder, text)
    except InputError as error:
        return str(error)
    return file.summary(), file.graph.labels, list(file.graph.digraph.arcs())


@pytest.mark.parametrize(("top", "row"), LAYOUTS)
def test_the_shortcut_changes_no_result_and_no_message(tmp_path, monkeypatch, top, row):
    rng, taken = random.Random(top + row), []
    monkeypatch.setattr(table, "SAMPLE_ROWS", 12)
    monkeypatch.setattr("dmlst.inputs.readers.typed_lists.SAMPLE_ROWS", 12)
    monkeypatch.setattr(bulk, "check_size", lambda *_: taken.append(True))
    names = list(map(str, range(1, 13))) if "12" in top else NAMES
    for _ in range(30):
        text = top + "".join(row.format(*rng.sample(names, 2)) + "\n" for _ in range(40))
        for _ in range(rng.randrange(3)):
            place = rng.randrange(len(text) // 2, len(text))
            text = text[:place] + rng.choice(ODDITIES) + text[place + rng.randrange(2) :]
        monkeypatch.setattr(lines, "STRIDE", 1 << 20)
        careful = outcome(tmp_path, text)
        monkeypatch.setattr(lines, "STRIDE", 1)
        assert outcome(tmp_path, text) == careful, text
    assert taken


VALUES = "0 -0.0 0e5 . - e5 1e 1e- 1e+x 1e-400 1..2 1-2 1,5 1d0 nan -.5 10 2.5E-07 3e1 1e1."


@pytest.mark.parametrize("value", VALUES.split())
def test_the_shortcut_knows_a_zero_in_a_matrix(tmp_path, monkeypatch, value):
    top = "%%MatrixMarket matrix coordinate real general\n9 9 8\n"
    text = top + "".join(f"{v} {v + 1} {value if v == 6 else v / 4}\n" for v in range(1, 9))
    careful = outcome(tmp_path, text)
    monkeypatch.setattr(lines, "STRIDE", 1)
    assert outcome(tmp_path, text) == careful


def test_many_names_keep_their_order_and_report_progress(tmp_path):
    rng, shares = random.Random(0), []
    arcs = [(f"vertex-{rng.randrange(3000)}", str(rng.randrange(3000))) for _ in range(20_000)]
    token = progress.listener.set(lambda stage, share: shares.append((stage, share)))
    file = read(tmp_path, gzip.compress("".join(f"{u} {v}\n" for u, v in arcs).encode()))
    progress.listener.reset(token)
    assert file.graph.labels == list(dict.fromkeys(end for arc in arcs for end in arc))
    assert graph_of(file)[1] == set(arcs)
    assert {"loading", "unpacking", "parsing"} == {stage for stage, _ in shares}
    assert any(stage == "parsing" and 0.2 < share < 0.9 for stage, share in shares)


@pytest.mark.parametrize(
    "row", ["{u} {v} {w}", "{i},{u},{v}", "{w} {u} {v}", "n{u}\tcalls\tn{v}", "{big} {u} {v}"]
)
def test_columns_are_found_although_the_top_of_the_table_shares_nothing(tmp_path, monkeypatch, row):
    monkeypatch.setattr(table, "SAMPLE_ROWS", 60)
    rng = random.Random(0)
    arcs = [(u, (u + step) % 900) for u in range(900) for step in (300, 401, 555)]
    rows = (
        row.format(u=u, v=v, i=i, w=rng.randint(1, 20), big=rng.randrange(10**6, 10**7))
        for i, (u, v) in enumerate(arcs)
    )
    found = graph_of(read(tmp_path, "\n".join(rows)))[1]
    assert {(int(u.lstrip("n")), int(v.lstrip("n"))) for u, v in found} == set(arcs)


def test_a_long_parquet_file_with_a_gap(tmp_path):
    pyarrow = pytest.importorskip("pyarrow")
    parquet = pytest.importorskip("pyarrow.parquet")
    parents = [None if child == 1700 else float(child // 2) for child in range(1, 3000)]
    columns = {"child": list(range(1, 3000)), "parent": parents}
    parquet.write_table(pyarrow.table(columns), tmp_path / "tree", row_group_size=700)
    file = read(tmp_path, (tmp_path / "tree").read_bytes())
    assert graph_of(file)[1] == {(str(v // 2), str(v)) for v in range(1, 3000) if v != 1700}
    assert "line 1701 lacks an end" in file.summary()
