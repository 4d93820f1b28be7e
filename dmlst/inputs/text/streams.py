"""Bytes from files and decompressors, within the limits on size."""

import importlib
import io
import math
import os
import re
import sys
from collections.abc import Callable
from typing import IO

from dmlst.inputs import limits
from dmlst.inputs.parsed import Malformed, TooLarge
from dmlst.inputs.text import progress

COMPRESSIONS = {
    rb"\x1f\x8b": "gzip",
    rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2",
    rb"\xfd7zXZ\x00": "lzma",
}
LONGEST_MAGIC = 10
MOST_LAYERS = 2  # a download of a .gz file is sometimes compressed once more
BLOCK = 1 << 20
DEFLATE_RATIO = 1032  # the most that gzip can achieve
# Content that swells more than graphs do is measured before it is kept. That costs a second pass.
USUAL_RATIO, USUAL_SIZE = 50, 32 << 20
Look = Callable[[bytes], object]  # sees the first block of long content, and may refuse it
Source = Callable[[str, Look], bytes]  # gives the content of the file with that name


def check_bytes(size: int) -> None:
    if size > limits.MOST_BYTES:
        raise TooLarge(f"the content is over the limit of {limits.MOST_BYTES:,} bytes")


def read_path(path: str, look: Look) -> bytes:
    """The content of a file, or of standard input for "-"."""
    try:
        if path != "-":
            with open(path, "rb") as file:  # noqa: PTH123 (pathlib is slow to import)
                return read_stream(file, os.fstat(file.fileno()).st_size, look)
        if sys.stdin is None:
            raise OSError("it is closed")
        return read_stream(sys.stdin.buffer, 0, look)
    except Malformed:
        raise
    except (OSError, ValueError) as error:
        raise Malformed(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None


def read_stream(stream: IO[bytes], declared_size: int, look: Look) -> bytes:
    check_bytes(declared_size)
    return _gathered(stream, look, lambda size: progress.report("loading", size, declared_size))


def _gathered(
    stream: IO[bytes], look: Look, report: Callable[[int], None], most_kept: float = math.inf
) -> bytes:
    """The content or, if it is within the limits but longer than `most_kept`, nothing."""
    content, size, line_start = io.BytesIO(), 0, 0
    while block := stream.read(BLOCK):
        if not size and len(block) == BLOCK:
            look(block)
        last_end = max(block.rfind(b"\n"), block.rfind(b"\r"))
        if last_end >= 0:
            line_start = size + last_end + 1
        size += len(block)
        check_bytes(size)
        if size - line_start > limits.LONGEST_LINE:
            raise TooLarge(f"a line is over the limit of {limits.LONGEST_LINE:,} bytes")
        if size <= most_kept:
            content.write(block)
        report(size)
    return content.getvalue() if size <= most_kept else b""


def compression_of(data: bytes) -> str | None:
    """The name of the module that unpacks what begins so."""
    return next((module for magic, module in COMPRESSIONS.items() if re.match(magic, data)), None)


def decompressed(data: bytes, look: Look) -> bytes:
    for _ in range(MOST_LAYERS):
        if module := compression_of(data):
            data = _decompress(data, module, look)
    return data


def _decompress(data: bytes, module: str, look: Look) -> bytes:
    if module == "gzip":
        _check_gzip_trailer(data)
    elif module == "lzma":
        check_bytes(_size_in_xz_index(data))
    try:
        content = _expanded(data, module, look, max(USUAL_SIZE, USUAL_RATIO * len(data)))
        return content or _expanded(data, module, look, limits.MOST_BYTES)
    except (Malformed, MemoryError):
        raise
    except EOFError:
        raise Malformed("the compressed file is cut short") from None
    except Exception as error:  # zlib, bz2 and lzma share no base class
        raise Malformed(f"cannot decompress it: {error}") from None


def _expanded(data: bytes, module: str, look: Look, most_kept: int) -> bytes:
    packed = io.BytesIO(data)

    def report(_: int) -> None:
        progress.report("unpacking", packed.tell(), len(data))

    with importlib.import_module(module).open(packed) as stream:
        return _gathered(stream, look, report, most_kept)


def _check_gzip_trailer(data: bytes) -> None:
    """The last four bytes hold the size, unless the file is cut short: both are refused."""
    size = int.from_bytes(data[-4:], "little")
    if limits.MOST_BYTES < size <= DEFLATE_RATIO * len(data):
        cause = f"the content is over the limit of {limits.MOST_BYTES:,} bytes"
        raise TooLarge(f"{cause}, or the compressed file is cut short")


def _size_in_xz_index(data: bytes) -> int:
    """The size of the last stream, whose index lists each block's packed and unpacked size."""
    if not data.endswith(b"YZ"):
        return 0
    length = 4 * (int.from_bytes(data[-8:-4], "little") + 1)
    numbers = [
        sum((byte & 127) << 7 * place for place, byte in enumerate(number))
        for number in re.findall(rb"[\x80-\xff]{0,8}[\0-\x7f]", data[-12 - length : -16][:BLOCK])
    ]
    return sum(numbers[3 : 2 + 2 * numbers[1] : 2]) if len(numbers) > 1 and not numbers[0] else 0
