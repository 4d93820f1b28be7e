"""One arc a row: plain lists, CSV and TSV."""

from collections import Counter
from itertools import dropwhile

from dmlst.formats import bulk, counts, remarks
from dmlst.formats.columns import Header, find_header
from dmlst.formats.parsed import Malformed, Parsed, counted, is_number, is_whole, shown
from dmlst.formats.rows import TREE_COMMENT, Row, find_delimiter, rows_of, top_rows

DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def parse_plain(text: str) -> Parsed:
    """Every row is an arc, whatever the first one looks like."""
    if text.startswith(TREE_COMMENT) and not text.startswith(f"{TREE_COMMENT}1\n"):
        raise Malformed("this tree was written by a newer dmlst", 1)
    delimiter = None if text.startswith(TREE_COMMENT) else find_delimiter(text)
    parsed = _read_body(text, delimiter, top_rows(text, delimiter))
    remarks.apply(text, parsed)
    return parsed


def parse_counted(text: str) -> Parsed:
    delimiter = find_delimiter(text)
    top = top_rows(text, delimiter)
    if not top or len(top[0].fields) != 2 or not all(map(is_whole, top[0].fields)):
        raise Malformed("expected the counts 'n m'", top[0].line if top else 1)
    parsed = _read_body(text, delimiter, top[1:]) if top[1:] else Parsed()
    counts.apply(parsed, top[0])
    return parsed


def parse_csv(text: str) -> Parsed:
    return parse(text, find_delimiter(text, "csv") or ",", may_be_counted=False)[0]


def parse_tsv(text: str) -> Parsed:
    return parse(text, "\t", may_be_counted=False)[0]


def parse_adjacency(text: str) -> Parsed:
    """Each row is a vertex and its out-neighbours."""
    parsed = Parsed()
    for _, fields in rows_of(text, find_delimiter(text)):
        tail, *heads = [parsed.number[field] for field in fields if field] or [0]
        for head in heads:
            parsed.link(tail, head)
    return parsed


def parse(text: str, delimiter: str | None, may_be_counted: bool = True) -> tuple[Parsed, bool]:
    """The graph, and whether its first row held the counts 'n m'."""
    top = top_rows(text, delimiter)
    header = find_header([row.fields for row in top])
    parsed = header and _read_under_header(text, delimiter, top, header)
    is_counted = False
    if not parsed:
        title, top = _split_title(top)
        if may_be_counted and counts.is_narrower_than_the_rest(top):
            parsed, is_counted = _read_body(text, delimiter, top[1:]), True
            counts.apply(parsed, top[0])
        else:
            parsed = _read_body(text, delimiter, top)
            if may_be_counted and not remarks.describe_the_rows(text):
                is_counted = counts.take_from_first_arc(parsed, top)
            if not is_counted:
                _drop_unknown_header(parsed, top, delimiter)
        _note_title(parsed, title)
    remarks.apply(text, parsed)
    return parsed, is_counted


def _read_under_header(
    text: str, delimiter: str | None, top: list[Row], header: Header
) -> Parsed | None:
    """The graph, or None if the header and its title prove to be arcs."""
    title, names, body = top[: header.row], top[header.row], top[header.row + 1 :]
    is_certain = header.is_certain and delimiter is not None
    if not body and not header.is_certain:
        return None
    if title and not header.is_certain and len(title[-1].fields) == len(names.fields):
        if all(title[-1].fields):
            return None
    parsed = _read_body(text, delimiter, body, header, names.fields)
    tail, head = names.fields[header.tail], names.fields[header.head]
    if not is_certain and (tail in parsed.number or head in parsed.number):
        return None
    for row in title:
        if len(row.fields) == len(names.fields) and all(row.fields):
            if any(field in parsed.number for field in row.fields[:2] if not is_number(field)):
                return None
    _note_title(parsed, title)
    parsed.notes.append(f"arcs run from column {shown(tail)} to {shown(head)}")
    return parsed


def _split_title(top: list[Row]) -> tuple[list[Row], list[Row]]:
    """Words above a table of numbers are a title, and so is a phrase in a cell of its own."""
    body = list(dropwhile(lambda row: not is_number(row.fields[0]), top))
    if len(body) >= 2 and all(is_number(field) for row in body for field in row.fields[:2]):
        title = top[: len(top) - len(body)]
        if not any(len(row.fields) > 1 and _may_be_arc(row, body[-1]) for row in title):
            return title, body
    body = list(dropwhile(lambda row: " " in row.fields[0] and not any(row.fields[1:]), top))
    return (top[: len(top) - len(body)], body) if body else ([], top)


def _may_be_arc(row: Row, sample: Row) -> bool:
    return len(row.fields) == len(sample.fields) and all(row.fields[:2])


def _note_title(parsed: Parsed, title: list[Row]) -> None:
    if title:
        first = shown(" ".join(title[0].fields).strip())
        parsed.notes.append(f"skipped {counted(len(title), 'title line')} ({first})")


def _drop_unknown_header(parsed: Parsed, top: list[Row], delimiter: str | None) -> None:
    """A first row whose names never return is a header if it has words above numbers."""
    names, body = top[0].fields, top[1:]
    if len(body) < 2 or is_number(names[0]) or is_number(names[1]):
        return
    if parsed.arcs.count(0) > 1 or parsed.arcs.count(1) > 1:
        return
    row = f"line {top[0].line} ({shown(names[0])}, {shown(names[1])})"
    numeric = [
        all(column < len(row.fields) and is_number(row.fields[column]) for row in body)
        for column in range(min(len(names), 50))
    ]
    if any(is_numeric and not is_number(name) for is_numeric, name in zip(numeric, names)):  # noqa: B905
        if len(names) > 2 and _counts_the_rows(body):
            raise Malformed(
                "cannot tell the columns apart: name two 'source' and 'target'", top[0].line
            )
        parsed.drop_first_arcs(1)
        parsed.notes.append(f"took {row} as a header: arcs run from the first column to the second")
    elif delimiter is not None:
        parsed.notes.append(f"took {row} as an arc; if it is a header, write 'source' and 'target'")


def _counts_the_rows(body: list[Row]) -> bool:
    """Whether the first column is a row number beside names."""
    firsts = [row.fields[0] for row in body]
    is_serial = any(firsts == [str(start + i) for i in range(len(body))] for start in (0, 1))
    return is_serial and not is_number(body[0].fields[1])


def _read_body(
    text: str,
    delimiter: str | None,
    body: list[Row],
    header: Header | None = None,
    names: list[str] | None = None,
) -> Parsed:
    """Reads the arcs from the line on which `body`, the first few of them, begins."""
    if not body:
        raise Malformed("the file holds no arc")
    line, width = body[0].line, len(names or body[0].fields)
    parsed = None
    if header is None or header.direction is None:
        ends = (header.tail, header.head) if header else (0, 1)
        parsed = bulk.read_regular(text, line, delimiter, width, ends, names)
    if parsed is None:
        rows = dropwhile(lambda row: row.line < line, rows_of(text, delimiter))
        parsed = Parsed()
        if header and names:
            for row in rows:
                _add_named_row(parsed, row, header, names)
        else:
            _add_plain_rows(parsed, rows, delimiter, text.endswith("\n"))
    if width > 2 and header is None and body[0].fields[2]:
        parsed.notes.append("ignored the columns after the second")
    return parsed


def _add_named_row(parsed: Parsed, row: Row, header: Header, names: list[str]) -> None:
    line, fields = row
    if fields == names and len(names) > 1:  # files were joined, each with its header
        return
    if any(fields[len(names) :]) and not fields[len(names)].startswith("{"):
        cause = f"{len(fields)} fields under a header of {len(names)}; quote names that need it"
        raise Malformed(cause, line)
    if len(fields) <= max(header.tail, header.head) or not fields[header.head]:
        raise Malformed(f"the row has no {shown(names[header.head])} or is cut short", line)
    if not fields[header.tail]:  # the top of a hierarchy has no parent
        parsed.add_vertices([fields[header.head]])
        if len(parsed.notes) < 3:
            parsed.notes.append(f"line {line} has no {shown(names[header.tail])}: a vertex alone")
        return
    directed = None
    if header.direction is not None and header.direction < len(fields):
        directed = DIRECTIONS.get(fields[header.direction].lower())
        parsed.directed = parsed.directed or (directed is not None or None)
    parsed.link(parsed.number[fields[header.tail]], parsed.number[fields[header.head]], directed)


def _add_plain_rows(
    parsed: Parsed, rows: "dropwhile[Row]", delimiter: str | None, ends_in_newline: bool
) -> None:
    number, add = parsed.number, parsed.arcs.append
    first_of_width: dict[int, Row] = {}
    widths: Counter[int] = Counter()
    extras: set[str] = set()
    for row in rows:
        fields = row.fields if len(row.fields) == 2 else _trimmed(row.fields, delimiter)
        if len(fields) < 2 or (delimiter and not (fields[0] and fields[1])):
            found = shown((delimiter or " ").join(row.fields))
            raise Malformed(f"expected two vertices, not {found}", row.line)
        add(number[fields[0]])
        add(number[fields[1]])
        first_of_width.setdefault(len(fields), row)
        widths[len(fields)] += 1
        if len(extras) < 1000:
            extras.update(fields[2:])
    if len(widths) == 1:
        return
    odd = first_of_width[min(reversed(widths), key=widths.__getitem__)]
    if odd is row and len(fields) < max(widths) and not ends_in_newline and widths.total() > 2:
        raise Malformed("the last row is shorter than the others; is the file cut short?", odd.line)
    is_wordy = not all(is_number(extra) for extra in extras if extra)
    tails = parsed.arcs[::2]
    if is_wordy or (len(set(tails)) == len(tails) and (max(widths) > 3 or extras <= number.keys())):
        cause = (
            "rows differ in length: quote names with separators in them, or use --format adjlist"
        )
        raise Malformed(cause, odd.line)
    if min(widths) == len(next(iter(first_of_width.values())).fields) == 2:
        parsed.notes.append("ignored the columns after the second")


def _trimmed(fields: list[str], delimiter: str | None) -> list[str]:
    """The row without padding, and with NetworkX's attribute dictionary as one number."""
    if delimiter is None:
        return [*fields[:2], "0"] if len(fields) > 2 and fields[2].startswith("{") else fields
    if delimiter == "\t" and len(fields) == 1 and len(fields[0].split()) == 2:
        return fields[0].split()
    filled = [field for field in fields if field]
    if delimiter == "\t" and len(filled) == 2 and is_number(filled[0]) == is_number(filled[1]):
        return filled  # tabs that only align the columns
    return fields
