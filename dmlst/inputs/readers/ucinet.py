"""UCINET's DL: keywords and labels, then 'data:' and a matrix, a half of one, or lists."""

import re
from collections.abc import Iterator

from dmlst.inputs.parsed import (
    Malformed,
    Parsed,
    check_count,
    check_size,
    is_number,
    shown,
    whole_number,
)
from dmlst.inputs.text.lines import numbered_lines

LAYOUTS = {"fullmatrix": "fm", "upperhalf": "uh", "lowerhalf": "lh"}
LAYOUTS |= {"edgelist1": "el1", "nodelist1": "nl1", "nodelist1b": "nl1b"}
WORD = re.compile(r'"([^"]*)"|([^\s,=]+)')
# A list of labels ends where a line begins with another keyword.
_NEXT = r"(?=^\s*(?:(?:row|col\w*|matrix|level)?\s*labels\s*(?::|embedded)|format\b|diagonal\b)|\Z)"
LABELS = re.compile(
    rf"(?ims)\b(?:(row|col\w*|matrix|level)\s+)?labels\s*:(?!\s*embedded)(.*?){_NEXT}"
)
Rows = list[tuple[int, list[str]]]


def parse(text: str) -> Parsed:
    data = re.search(r"(?im)\bdata\s*:|^[ \t]*data[ \t]*$", text)
    if data is None or text.lstrip()[:2].lower() != "dl":
        raise Malformed("expected 'DL' and, further on, 'data:'", 1)
    first = text.count("\n", 0, data.end())
    rows = [(first + line, _words(content)) for line, content in numbered_lines(text[data.end() :])]
    return _DlReader(text[: data.start()]).read([row for row in rows if row[1] not in ([], ["!"])])


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in WORD.findall(text)]


class _DlReader:
    def __init__(self, heading: str) -> None:
        self._keywords = LABELS.sub(" ", heading).lower()
        rows, columns = (self._value(key) or self._value("n") for key in ("nr", "nc"))
        self._n = whole_number(rows, "the number of vertices after 'n ='", 1)
        check_size(vertices=self._n, line=1)
        given = self._value("format") or "fullmatrix"
        self._layout = next((k for k, short in LAYOUTS.items() if given in (k, short, k[:-1])), "")
        if rows != columns or given.endswith("2"):
            raise Malformed("two-mode data has different vertices in its rows and its columns", 1)
        if not self._layout:
            raise Malformed(f"the format {shown(given)} is none of {', '.join(LAYOUTS)}", 1)
        if self._value("nm") not in ("", "1"):
            raise Malformed("the file holds more than one graph", 1)
        self._parsed = Parsed(directed=not self._layout.endswith("half"))
        self._by_label: dict[str, int] = {}  # DL's labels ignore letter case
        lists = [m[2] for m in LABELS.finditer(heading) if (m[1] or "r")[0].lower() in "rc"]
        for label in _words(lists[0]) if lists else []:
            self._vertex(label, 1)
        embedded = re.findall(r"(row|col\w*)?\s*labels[\s:=]*embedded", self._keywords)
        self._has_embedded_labels = bool(embedded)
        self._names_rows = any(not kind.startswith("col") for kind in embedded)
        self._names_columns = any(kind != "row" for kind in embedded)

    def _value(self, keyword: str) -> str:
        found = re.search(rf"\b{keyword}\b[\s=:,]*(\w+)", self._keywords)
        return found[1] if found else ""

    def read(self, rows: Rows) -> Parsed:
        if not self._has_embedded_labels:
            self._add_unnamed_vertices()
        if "list" in self._layout:
            self._read_lists(rows)
        else:
            self._read_matrix([(line, word) for line, words in rows for word in words])
        self._add_unnamed_vertices()
        return self._parsed

    def _add_unnamed_vertices(self) -> None:
        for vertex in range(self._parsed.vertex_count, self._n):
            number = str(vertex + 1)
            self._parsed.declare(f"#{number}" if number in self._parsed.number else number, 1)

    def _vertex(self, label: str, line: int) -> int:
        if label.upper() not in self._by_label:
            if len(self._by_label) == self._n:
                raise Malformed(f"{shown(label)} is a label beyond the {self._n} declared", line)
            self._by_label[label.upper()] = self._parsed.declare(label, line)
        return self._by_label[label.upper()]

    def _end(self, word: str, line: int) -> int:
        if self._has_embedded_labels or (not word.isdigit() and word.upper() in self._by_label):
            return self._vertex(word, line)
        if not word.isdigit():
            raise Malformed(f"expected a number or 'labels embedded', not {shown(word)}", line)
        if not 0 < whole_number(word, "a vertex number", line) <= self._n:
            raise Malformed(f"vertex {word} is not from 1 to {self._n}", line)
        return int(word) - 1

    def _read_lists(self, rows: Rows) -> None:
        for place, (line, words) in enumerate(rows):
            if self._layout == "nodelist1b":  # the row's place is its vertex, and a count leads it
                stated = whole_number(words[0], "a count", line)
                check_count("neighbours", stated, len(words) - 1, line)
                words = [str(place + 1), *words[1:]]
            is_edge = self._layout == "edgelist1"
            tail, *heads = (self._end(word, line) for word in (words[:2] if is_edge else words))
            for head in heads:
                if is_edge and words[2:] and is_number(words[2]):
                    self._parsed.add_entry(tail, head, words[2], line)
                else:
                    self._parsed.link(tail, head)

    def _read_matrix(self, words: list[tuple[int, str]]) -> None:
        """Line ends mean nothing here: a long row may go on in the next line."""
        n, has_diagonal = self._n, not self._value("diagonal").startswith("a")
        halves = 2 if self._layout == "fullmatrix" else 1
        entries = halves * n * (n - 1) // 2 + n * has_diagonal
        labels = n * (self._names_rows + self._names_columns)
        last = words[-1][0] if words else 1
        check_count("entries and labels", entries + labels, len(words), last)
        stream = iter(words)
        columns = [self._next_vertex(stream) for _ in range(n)] if self._names_columns else range(n)
        for row in range(n):
            tail = self._next_vertex(stream) if self._names_rows else columns[row]
            first = row if self._layout == "upperhalf" else 0
            for column in range(first, row + 1 if self._layout == "lowerhalf" else n):
                if has_diagonal or column != row:
                    line, word = next(stream)
                    self._parsed.add_entry(tail, columns[column], word, line)

    def _next_vertex(self, stream: Iterator[tuple[int, str]]) -> int:
        line, label = next(stream)
        return self._vertex(label, line)
