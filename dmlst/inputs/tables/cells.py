"""What the text in a cell means: numbers as spreadsheets write them, dates, gaps and totals."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Self

from dmlst.inputs.parsed import Malformed

MISSING = {"", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"}
MISSING |= {"-", "–", "—", "?"}
ATTRIBUTES = "{}"  # stands for a dictionary, such as NetworkX writes after an arc
TOTALS = {"total", "totals", "sum", "subtotal", "summe", "gesamt", "totale", "totaal", "итого"}
TOTALS |= {"合计", "合計", "总计"}
_GROUP_MARKS = " '’\xa0\u202f"
_CURRENCIES = "$€£¥₹"
_ITEM = re.compile(r"""['"]([^'"]+)['"]:\s*(?:['"]([^'"]*)['"]|(?:[\w.]+\()?([^,})]*))""")
_PLAIN = re.compile(r"-?[0-9]*(?:\.[0-9]+)?")
_DECIMAL = re.compile(r"\.(?![0-9]{3}$)")  # a point that parts no thousands
_DATE = r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/])\w{1,3}\2\d{2,4}|\d\d?\.\d\d?\.\d{4}|\d\d?:\d\d"


class Nested(str):
    """A cell that reads as `ATTRIBUTES`, and keeps the dictionary's text."""

    content: str

    def __new__(cls, content: str) -> Self:
        cell = super().__new__(cls, ATTRIBUTES)
        cell.content = content
        return cell


def named_values(fields: list[str], names: Mapping[int, str]) -> dict[str, str]:
    """The filled cells that have names, and the items of a dictionary among them."""
    values: dict[str, str] = {}
    for place, text in enumerate(fields):
        if isinstance(text, Nested):
            values |= {item[1]: item[2] or item[3] for item in _ITEM.finditer(text.content)}
        elif text and text != ";" and place in names:
            values[names[place]] = text
    return values


def cell_text(value: object) -> str:
    """A typed cell as a spreadsheet shows it.

    >>> [cell_text(value) for value in (2.0, 0.1, None, float("nan"), True)]
    ['2', '0.1', '', '', 'true']
    """
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return "" if value != value else str(int(value) if value.is_integer() else float(value))
    if isinstance(value, dict):
        return Nested(str({key: cell_text(item) for key, item in value.items()}))
    if isinstance(value, bytes):
        return value.decode() if value.isascii() and value.decode().isprintable() else value.hex()
    if isinstance(value, list):  # a tuple of NetworkX
        return f"({', '.join(map(cell_text, value))})"
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def exact_value(text: str) -> int | float | str:
    """The number, if Python prints it back with the same digits, else the text.

    >>> [exact_value(text) for text in ("7", "0.10", "007", "0.1234567890123456789")]
    [7, 0.1, '007', '0.1234567890123456789']
    """
    from decimal import Decimal

    found = re.fullmatch(r"-?(?:0|[1-9][0-9]{0,99})(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?", text)
    if found is None:
        return text
    if not any(found.groups()):
        return int(text)
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else text


def as_whole(text: str) -> str:
    """A whole number without the decimals or exponent that it was saved with; else the text.

    >>> [as_whole(text) for text in ("2.0", "2,00", "1e+05", "2.5", "007")]
    ['2', '2', '100000', '2.5', '007']
    """
    if text.isdigit() or not text[-1:].isdigit() or text[0].isalpha():
        return text
    if found := re.fullmatch(r"(-?[0-9]+)(?:\.0+|,00?)", text):
        return found[1]
    if re.fullmatch(r"[0-9](?:\.[0-9]+)?[eE]\+(?:0[0-9]|1[0-4])", text) and float(text) % 1 == 0:
        return str(int(float(text)))
    return text


def is_integer(text: str) -> bool:
    digits = text.removeprefix("-")
    return digits.isdigit() and digits.isascii() and len(digits) < 100


def is_amount(text: str) -> bool:
    """Whether the text is a number, perhaps in groups of digits, or with a currency or %."""
    number = r"[-+−]?[.,]?\d[\d.,'’ \xa0\u202f]*+(?:[eE][-+]?\d+)?"
    return bool(re.fullmatch(number, text.strip(_CURRENCIES + "% \xa0"))) and not _is_dotted(text)


def _is_dotted(text: str) -> bool:
    """Addresses and section numbers, such as 10.0.0.1, are names."""
    return text.count(".") > 1 and not _is_grouped(text.partition(",")[0], ".")


def is_date(text: str) -> bool:
    return text[:1].isdigit() and bool(re.fullmatch(rf"(?:{_DATE})[T ]?[\d:.+Z APMapm-]*", text))


def is_total(text: str) -> bool:
    words = words_of(text)
    return 0 < len(words) <= 3 and bool({words[0], words[-1]} & TOTALS)


def words_of(name: str) -> list[str]:
    """
    >>> words_of("FromNodeId"), words_of("gene_2 (km)")
    (['from', 'node', 'id'], ['gene', '2', 'km'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name[:200])
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def plain_column(texts: Mapping[int, str], delimiter: str | None) -> dict[int, str]:
    """The column may never be used, so an unclear number is not refused, but made unusable."""
    if not any(map(is_amount, islice(filter(lambda t: t not in MISSING, texts.values()), 100))):
        return dict(texts)
    try:
        return dict(zip(texts, plain_numbers(list(texts.values()), delimiter), strict=True))
    except Malformed:
        bare = {v: text.strip(_CURRENCIES + " ") for v, text in texts.items()}
        return {
            v: t if t in MISSING or t.isdigit() else f"{t} (decimals or thousands?)"
            for v, t in bare.items()
        }


def plain_numbers(
    cells: Sequence[str], delimiter: str | None, may_be_large: bool = False
) -> list[str]:
    """A column's numbers with a decimal point and no other mark. Other text stays as it is.

    >>> plain_numbers(["1.234", "2,5 €", "1 000", "free"], ";")
    ['1234', '2.5', '1000', 'free']
    """
    if all(map(_PLAIN.fullmatch, cells)) and (not delimiter or any(map(_DECIMAL.search, cells))):
        return list(cells)  # as nearly all are, and what follows is slow
    sign = min({*"".join(cells)}.intersection(_CURRENCIES), default="")  # others are no numbers
    bare = [cell.strip(sign + " \xa0").replace("−", "-") for cell in cells]
    readings = {
        cell: {mark: plain for mark in ".," if (plain := _plain(cell, mark))}
        for cell in bare
        if not cell.isdigit()
    }
    marks = {mark for reading in readings.values() if len(reading) == 1 for mark in reading}
    doubtful = [cell for cell, reading in readings.items() if len(set(reading.values())) > 1]
    if doubtful and len(marks) != 1:
        whole = [cell for cell in bare if cell.isdigit()]
        are_hundreds = delimiter is not None and any(len(cell) == 3 for cell in whole)
        is_large = sign or are_hundreds or (delimiter == ";" and (may_be_large or whole))
        marks = {_usual_decimal_mark(doubtful[0], delimiter, bool(is_large), bool(sign or whole))}
    mark = min(marks, default=".")
    plain_by_cell = {
        cell: reading.get(mark) or next(iter(reading.values()), "")
        for cell, reading in readings.items()
    }
    return [plain_by_cell.get(b, b) or cell for b, cell in zip(bare, cells, strict=True)]


def _usual_decimal_mark(number: str, delimiter: str | None, is_large: bool, is_whole: bool) -> str:
    """For a column that does not show it. Semicolons go with decimal commas, commas with points."""
    if "." in number and not is_large:
        return "."
    if "," in number and (delimiter == ";" or (delimiter == "," and is_whole)):
        return "," if delimiter == ";" else "."
    cause = f"{number} may have decimals or thousands"
    raise Malformed(f"{cause}; save the numbers without marks between groups of digits")


def _plain(text: str, decimal_mark: str) -> str | None:
    whole, mark, fraction = text.partition(decimal_mark)
    if mark and not re.fullmatch(r"[0-9]+(?:[eE][-+]?[0-9]+)?", fraction):
        return None
    for group_mark in ",.".replace(decimal_mark, "") + _GROUP_MARKS:
        if group_mark in whole and _is_grouped(whole, group_mark):
            whole = whole.replace(group_mark, "")
    if not re.fullmatch(r"[-+]?[0-9]*", whole):
        return None
    return f"{whole}.{fraction}" if mark else whole


def _is_grouped(text: str, mark: str) -> bool:
    return bool(re.fullmatch(rf"[-+]?[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+", text))
