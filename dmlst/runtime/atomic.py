"""Files that appear whole or not at all."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from dmlst.errors import InputError
from dmlst.runtime.locking import sole_writer

__all__ = ["atomic_write", "check_writable", "sole_writer", "sync_folder_of"]


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Opens a draft beside the path, which takes its place if the block ends without an error."""
    check_writable(path)
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # a device or pipe must not be replaced
            with target.open("wb") as stream:
                yield stream
            return
        target = target.resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
            sync_folder_of(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


def sync_folder_of(path: Path) -> None:
    """Makes a rename outlast a power cut, on the systems that can open and sync a folder."""
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuses a path that cannot be written, so that no search is spent on it."""
    try:
        cause = _why_unwritable(Path(path))
    except OSError as error:
        cause = error.strerror
    if cause:
        raise InputError(f"cannot write {path}: {cause}")


def _why_unwritable(path: Path) -> str | None:
    if path.is_dir():
        return "it is a folder"
    if path.exists() and not os.access(path, os.W_OK):
        return "permission denied"
    if path.exists() and not path.is_file():
        return None
    folder = path.resolve().parent
    if not folder.is_dir():
        return "its folder does not exist"
    probe = folder / f".{os.urandom(4).hex()}.part"
    probe.touch(exist_ok=False)
    probe.unlink()
    return None
