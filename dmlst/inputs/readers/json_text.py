"""JSON and JSON Lines, from text to values."""

import json
import re
from decimal import Decimal
from typing import Any

from dmlst.inputs.parsed import Malformed
from dmlst.inputs.readers import documents, literals
from dmlst.inputs.readers.registry import Found


def parse(text: str) -> Found:
    try:
        values = _load(text)
        return documents.interpret(values[0] if len(values) == 1 else values)
    except RecursionError:
        raise Malformed("the nesting is too deep") from None
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        if not is_cut and not re.search(r'"(?:nodes|links|edges)"', text):
            try:
                return literals.parse(text)
            except Malformed:
                pass
        cause = f"bad JSON: {error.msg}" + "; is the file cut short?" * is_cut
        raise Malformed(cause, error.lineno) from None


def _load(text: str) -> list[Any]:
    """One value, or one for each line."""
    decode = json.JSONDecoder(parse_float=_exact).raw_decode
    find_start = re.compile(r"[^\s\x1e]").search
    values, end = [], 0
    try:
        while start := find_start(text, end):
            value, end = decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError:
        raise
    except (ValueError, ArithmeticError):
        raise Malformed("bad JSON: a number is too long") from None
    return values


def _exact(word: str) -> int | Decimal:
    """JSON has one kind of number: 12.0 is 12."""
    value = Decimal(word)
    return int(value) if value.adjusted() < 30 and value == value.to_integral_value() else value
