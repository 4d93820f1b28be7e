import csv
import io
import re
from pathlib import Path

import pytest

from dmlst.bench.recording import open_results
from dmlst.bench.results import HEADER, Run, read_results, results_text
from dmlst.errors import InputError
from tests.bench.support import row

FORMAT_1 = Path(__file__).parent / "data" / "format-1.csv"
FORMAT_2 = FORMAT_1.with_name("format-2.csv")
FORMAT_3 = FORMAT_1.with_name("format-3.csv")


def store(path, runs):
    with open_results(path) as results:
        for run in runs:
            results.append(run)
    return path


def test_format_1_is_read_and_added_to(tmp_path):
    runs = read_results(FORMAT_1)
    assert {run.method: (run.status, run.leaves, run.flag) for run in runs} == {
        "brute-force": ("optimal", 3, ""),
        "false-bound": ("optimal", 2, "wrong"),
        "exit": ("crashed", None, ""),
    }
    (path := tmp_path / "runs.csv").write_bytes(FORMAT_1.read_bytes())
    assert read_results(store(path, [row()])) == [*runs, row()]


def test_format_2_is_read():
    runs = read_results(FORMAT_2)
    assert [(run.costs, run.cost, run.cost_bound) for run in runs] == [
        ("weight", 2.5, 2.5),
        ("weight", None, None),
    ]


@pytest.mark.parametrize("old", [FORMAT_1, FORMAT_2])
def test_a_sweep_converts_an_older_file_and_keeps_every_cell(tmp_path, old):
    (path := tmp_path / "runs.csv").write_bytes(old.read_bytes())
    before, after = (csv.DictReader(p.read_text().splitlines()) for p in (old, store(path, [])))
    added = {"format": "3", "question": "", "digest": "", "seed": "1", "numbering": "1"}
    for was, now in zip(before, after, strict=True):
        assert now.items() >= (was | added).items()


def test_format_3_is_read_and_written_unchanged(tmp_path):
    runs = read_results(FORMAT_3)
    assert [(run.question, run.repeat, run.cost) for run in runs] == [
        ("--gateway 1 --hops 2", (1, numbering), 1) for numbering in (1, 2)
    ]
    assert store(tmp_path / "runs.csv", runs).read_text() == FORMAT_3.read_text()


def test_every_column_is_documented():
    manual = (Path(__file__).parents[2] / "docs" / "results-file.md").read_text(encoding="utf-8")
    table = manual.partition("| column |")[2]
    assert [column for column in Run._fields if f"`{column}`" not in table] == []


def test_text_stays_text_and_times_stay_fine(tmp_path):
    runs = [row(name, "@m", 0.000012345, detail='a, "b"') for name in ("=1+1", "'q", "-é", " +x")]
    path = store(tmp_path / "runs.csv", runs)
    assert read_results(path) == runs
    cells = [cell for line in csv.reader(path.read_text("utf-8").splitlines()) for cell in line]
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


def test_a_file_cut_at_any_byte_keeps_its_whole_rows(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    runs, path = [row("é"), row("b,c")], tmp_path / "runs.csv"
    content = store(path, runs).read_bytes()
    for length in [*range(0, len(HEADER), 40), *range(len(HEADER) - 2, len(content))]:
        path.write_bytes(content[:length])
        whole = max(0, content[: length + 1].count(b"\n") - 1)
        assert read_results(store(path, [row("new")])) == [*runs[:whole], row("new")]


def test_a_file_saved_on_windows(tmp_path):
    path = store(tmp_path / "runs.csv", [row("a")])
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert read_results(store(path, [row("b")])) == [row("a"), row("b")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"my thesis", "not a dmlst results file"),
        (HEADER + b"4,new\n", "line 2: format '4' is unknown"),
        (HEADER.replace(b"\n", b",notes\n"), "column 'notes', which a sweep would not keep"),
        (
            results_text([row(seconds="1.234.567")]),
            "column seconds, 1.234.567 looks like a decimal",
        ),
        (results_text([row(leaves=6.5)]), "line 2: in the column leaves, 6.5 is not a whole"),
        (HEADER + b"1,short\n", "line 2: the row is incomplete"),
    ],
)
def test_other_files_are_refused_and_left_alone(tmp_path, content, message):
    (tmp_path / "runs.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        store(tmp_path / "runs.csv", [row()])
    assert (tmp_path / "runs.csv").read_bytes() == content


def saved_again(runs, separator, encoding, spell):
    text = io.StringIO()
    rows = csv.reader(results_text(runs).decode().splitlines())
    csv.writer(text, delimiter=separator).writerows([*map(spell, cells)] for cells in rows)
    return text.getvalue().encode(encoding)


def as_in_germany(cell):
    if re.fullmatch(r"[\d.]+(e-\d+)?", cell):
        return {"4096": "4.096"}.get(cell, cell.removesuffix(".0").replace(".", ",").upper())
    return cell.replace("2026-01-02T", "02.01.2026 ").removesuffix("Z")


def as_in_america(cell):
    spellings = {"4096": "4,096", "0": "FALSE", "20": "20.00", "20.0": "2.00E+01"}
    return spellings.get(cell, cell.replace("2026-01-02T03:04:05Z", "Jan 2, 2026 3:04:05 AM"))


@pytest.mark.parametrize(
    "form",
    [(";", "cp1252", as_in_germany), (",", "utf-8-sig", as_in_america), ("\t", "utf-16", str)],
)
def test_a_file_saved_again_by_a_spreadsheet(tmp_path, form):
    runs = [row("é;", seconds=1.234, detail="a, b"), row("z", seconds=3.1e-05)]
    (path := tmp_path / "runs.csv").write_bytes(saved_again(runs, *form))
    assert read_results(path) == runs
    assert store(path, [row()]).read_bytes() == results_text([*runs, row()])


@pytest.mark.parametrize("way", ["replaced", "overwritten", "removed"])
def test_no_row_is_lost_when_an_older_copy_is_saved(tmp_path, way):
    path, edited = tmp_path / "runs.csv", row("a", detail="edited")
    with open_results(path) as results:
        results.append(row("a"))
        results.append(row("b"))
        if way != "overwritten":
            path.unlink()
        if way != "removed":
            path.write_bytes(saved_again([edited], ";", "cp1252", as_in_germany))
        with pytest.raises(InputError, match="another sweep"):
            store(path, [])
        results.append(row("c"))
    assert read_results(path) == [row("a") if way == "removed" else edited, row("b"), row("c")]


def test_rows_are_rescued_if_something_else_takes_the_place_of_the_file(tmp_path):
    with open_results(path := tmp_path / "runs.csv") as results:
        results.append(row("a"))
        path.write_text("my thesis")
        with pytest.raises(InputError, match="all runs so far are in"):
            results.append(row("b"))
    assert path.read_text() == "my thesis"
    assert read_results(*tmp_path.glob("runs-rescued-*.csv")) == [row("a"), row("b")]
