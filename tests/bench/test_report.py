import csv
import html
import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from tests.bench.support import bench, row, stopped
from tests.bench.test_results import store

ODD_METHOD = "_<i>$\\x$&"
ODD_INSTANCE = "=</td><b id=x>|*a*[l](u){{7}}%#~"
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
PROBE = """<script>addEventListener("load", () => {
  const shown = () => [...document.querySelectorAll("#times tbody tr")];
  const column = n => shown().map(row => row.cells[n].textContent);
  const head = document.querySelectorAll("#times th button")[5], seen = {names: column(0)};
  head.click(); seen.up = column(5);
  head.click(); seen.down = column(5);
  const box = document.querySelector("#runs input");
  box.value = "third out of time"; box.dispatchEvent(new Event("input"));
  seen.filtered = document.querySelectorAll("#runs tbody tr:not([hidden])").length;
  const scroll = document.querySelector("#runs .scroll");
  scroll.style.width = "300px"; scroll.scrollLeft = 400;
  const name = scroll.querySelector("tr:not([hidden]) td").getBoundingClientRect();
  seen.stays = scroll.scrollLeft > 0 && name.left >= scroll.getBoundingClientRect().left;
  seen.images = [...document.images].map(image => image.naturalWidth > 0);
  seen.marked = document.querySelectorAll("b, i").length;
  document.body.textContent = JSON.stringify(seen);
})</script>"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    names = [ODD_INSTANCE, "g", "h", "i", "j", "k"]
    runs = [row(name, ODD_METHOD, 0.0002) for name in names]
    runs += [row(name, "second", t) for name, t in zip(names, [2, 10, 0.5, 3, 4], strict=False)]
    runs += [stopped("k", "second")] + [stopped(name, "third", tree="unchecked") for name in names]
    store(folder / "runs.csv", runs)
    words = ["--out", folder / "runs.csv", "--report", folder / "page.html", "--against=second"]
    assert bench(*words) == 0
    return folder


def text_of(report, name):
    return (report / "page-files" / name).read_text(encoding="utf-8")


def test_the_page_needs_nothing_else(report):
    page = (report / "page.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(#|data:|.)', page)) == {"#", "data:"}
    assert "<b id=x>" not in page
    assert "<i>" not in page


def test_the_markdown_has_what_a_performance_page_needs(report):
    page = MarkdownIt("commonmark").enable("table").render(text_of(report, "report.md"))
    assert f"<td>{html.escape(ODD_INSTANCE)}</td>" in page
    assert f"<td>{html.escape(ODD_METHOD)}</td>" in page
    for text in ["Machine: a machine", "<code>dmlst bench sets", "not checked", "13,026 times"]:
        assert text in page
    images = re.findall(r'<img src="(.*?)"', page)
    assert images == ["solved.svg", "profile.svg", "scatter.svg"]
    for name in images:
        assert ODD_METHOD in "".join(ElementTree.fromstring(text_of(report, name)).itertext())
    assert (report / "page-files/solved.png").read_bytes().startswith(b"\x89PNG")
    assert (report / "page-files/solved.pdf").read_bytes().startswith(b"%PDF")


def test_csv_and_latex_keep_names_as_text(report):
    first = list(csv.reader(text_of(report, "times.csv").splitlines()))[1]
    assert first == [
        f"'{ODD_INSTANCE}",
        "10",
        "20",
        "7",
        "0.0002",
        "2",
        "out of time (6..8)",
        "10000",
    ]
    latex = text_of(report, "times.tex")
    assert r"\_\textless{}i\textgreater{}\$\textbackslash{}x\$\&" in latex
    assert r"\{\{7\}\}\%\#\textasciitilde{} & 10 & 20 & 7 & \textbf{0.000200}" in latex


def test_a_report_on_one_method_that_solves_nothing(report, tmp_path):
    shutil.copytree(report / "page-files", tmp_path / "page-files")
    words = ["--report", tmp_path / "page.html", "--report-methods=third"]
    assert bench("--out", report / "runs.csv", *words) == 0
    assert "proves 0 of 6 instances" in text_of(tmp_path, "report.md")
    assert "second" not in text_of(tmp_path, "runs.csv")
    assert not (tmp_path / "page-files/scatter.svg").exists()


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium")
def test_the_page_in_a_browser(report, tmp_path):
    page = tmp_path / "page.html"
    page.write_bytes((report / "page.html").read_bytes() + PROBE.encode())
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync", "dump-dom"]
    flags += ["disable-background-networking", "disable-component-update"]
    flags += [f"user-data-dir={tmp_path / 'profile'}"] + ["no-sandbox"] * (os.geteuid() == 0)
    words = [BROWSER, *(f"--{flag}" for flag in flags), page.as_uri()]
    dom = subprocess.run(words, capture_output=True, text=True, timeout=120, check=True).stdout
    seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
    assert seen["names"][0] == ODD_INSTANCE
    assert seen["marked"] == 0
    assert seen["up"] == ["0.500", "2.00", "3.00", "4.00", "10.0", "out of time (6..8)"]
    assert seen["down"] == ["10.0", "4.00", "3.00", "2.00", "0.500", "out of time (6..8)"]
    assert seen["filtered"] == 6
    assert seen["stays"]
    assert seen["images"] == [True] * 4
