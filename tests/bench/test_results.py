import csv
from pathlib import Path

import pytest

from dmlst.bench.results import HEADER, Run, open_results, read_results
from dmlst.errors import InputError
from tests.bench.support import row

FORMAT_1 = Path(__file__).parent / "data" / "format-1.csv"


def store(path, runs):
    with open_results(path) as results:
        for run in runs:
            results.append(run)
    return path


def test_format_1_is_read_and_written_unchanged(tmp_path):
    runs = read_results(FORMAT_1)
    assert {run.method: (run.status, run.leaves, run.flag) for run in runs} == {
        "brute-force": ("optimal", 3, ""),
        "false-bound": ("optimal", 2, "wrong"),
        "exit": ("crashed", None, ""),
    }
    assert store(tmp_path / "runs.csv", runs).read_text() == FORMAT_1.read_text()


def test_every_column_is_documented():
    manual = (Path(__file__).parents[2] / "docs" / "benchmarking.md").read_text(encoding="utf-8")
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
    for length in range(len(content)):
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
        (HEADER + b"2,new\n", "line 2: format '2' is unknown"),
        (HEADER + b"1,short\n", "line 2: the row is incomplete"),
    ],
)
def test_other_files_are_refused_and_left_alone(tmp_path, content, message):
    (tmp_path / "runs.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        store(tmp_path / "runs.csv", [row()])
    assert (tmp_path / "runs.csv").read_bytes() == content
