"""A table, and its forms as Markdown, CSV, LaTeX and aligned text."""

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from dmlst.bench.text import to_cell

LATEX_ESCAPES = str.maketrans(
    {c: f"\\{c}" for c in "&%$#_{}"}
    | {c: f"{{{c}}}" for c in "[]*"}  # after a row's end they would be read as its options
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


class Cell(NamedTuple):
    """Text to show. `number` is its exact value, to sort by and for CSV."""

    text: str
    number: float | None = None
    is_best: bool = False


class ReportTable(NamedTuple):
    name: str
    title: str
    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @property
    def is_numeric(self) -> list[bool]:
        places = range(len(self.columns))
        return [any(row[place].number is not None for row in self.rows) for place in places]

    def markdown(self) -> str:
        lines = [
            [markdown_text(column) for column in self.columns],
            ["--:" if is_numeric else "---" for is_numeric in self.is_numeric],
            *([_marked(c, markdown_text(c.text), "**{}**") for c in row] for row in self.rows),
        ]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(to_cell, self.columns))
        for row in self.rows:
            writer.writerow(
                to_cell(c.text) if c.number is None else f"{c.number:.12g}" for c in row
            )
        return text.getvalue()

    def latex(self) -> str:
        """A tabular for the package booktabs."""
        head = [column.translate(LATEX_ESCAPES) for column in self.columns]
        body = [
            [_marked(cell, cell.text.translate(LATEX_ESCAPES), r"\textbf{{{}}}") for cell in row]
            for row in self.rows
        ]
        first, *rest = (" & ".join(line) + r" \\" for line in [head, *body])
        alignment = "".join("r" if is_numeric else "l" for is_numeric in self.is_numeric)
        begin = rf"\begin{{tabular}}{{{alignment}}}"
        lines = [begin, r"\toprule", first, r"\midrule", *rest, r"\bottomrule", r"\end{tabular}"]
        return "\n".join(lines) + "\n"

    def plain(self) -> str:
        lines = [self.columns, *([cell.text for cell in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        pads = [str.rjust if is_numeric else str.ljust for is_numeric in self.is_numeric]
        return "\n".join(
            "  ".join(pads[i](text, widths[i]) for i, text in enumerate(line)).rstrip()
            for line in lines
        )


def markdown_text(text: str) -> str:
    r"""
    >>> print(markdown_text("<b>a_b|_c_</b>"))
    \<b\>a_b\|\_c\_\</b\>
    """
    return re.sub(r"[\\`*\[\]<>|&~$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)", r"\\\g<0>", text)


def _marked(cell: Cell, text: str, bold: str) -> str:
    return bold.format(text) if cell.is_best else text
