"""Bytes to text: the one place that decodes."""

import codecs
import re

from dmlst.inputs.parsed import Malformed, shown

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def text_of(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text, with every line end a line feed."""
    text = _decoded(data, encoding, notes)
    del data  # it may be large, and what follows copies the text
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise Malformed("a NUL byte: this is not text", text.count("\n", 0, text.index("\0")) + 1)
    # Joined files have a mark at each seam, and DOS tools end a file with Ctrl-Z.
    return _unfenced(text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a"))


def _unfenced(text: str) -> str:
    """Without the code fence of text copied from a Markdown page; lines keep their numbers."""
    fenced = text.startswith("```") and re.fullmatch(r"(?s)```\w*(\n.*\n)```\s*", text)
    return fenced[1] if fenced else text


def _decoded(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = _marked_encoding(data) or encoding or _wide_encoding(data) or _xml_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding:
            raise Malformed(f"the text is not valid {encoding}: {error.reason}", line) from None
        if _is_mostly_utf8(data):
            cause = "UTF-8 text is cut short or mixed with another encoding; see --encoding"
            raise Malformed(cause, line) from None
    except (LookupError, ValueError):
        raise Malformed(f"unknown encoding {shown(encoding or '')}") from None
    notes.append(f"line {line} is not UTF-8, so the text was read as Windows-1252 (see --encoding)")
    # Unlike the codec, this keeps the five unassigned bytes, so that names stay distinct.
    table = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
    return data.decode("latin-1").translate(table)


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    return 2 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", "ignore"))


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark: separators and line ends put zeros in every other place."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 or 8 * abs(even - odd) < min(len(data), 4096) // 2 or even == odd:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _xml_encoding(data: bytes) -> str | None:
    if not data.startswith(b"<?xml"):
        return None
    declared = re.match(rb"""<\?xml[^>]{0,80}encoding\s*=\s*["']([\w-]+)""", data)
    # An editor that saves in another encoding leaves a declaration of UTF-8 or UTF-16 behind.
    return declared[1].decode() if declared and declared[1][:3].lower() != b"utf" else None
