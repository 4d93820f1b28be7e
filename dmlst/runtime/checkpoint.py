"""Keeps a search's state in a file, and the pieces of its proof as they are made."""

import json
import os
import shutil
import stat
import threading
import time
from array import array
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from dmlst.errors import InputError
from dmlst.proofs.store import little_endian
from dmlst.question import Question
from dmlst.runtime.atomic import check_writable, sole_writer
from dmlst.runtime.clock import Clock
from dmlst.runtime.journal import WITH_PROOF, WITHOUT_PROOF, Journal, Unreadable

# The pause between two saves is the longest of these three. Shorter ones lose less at a kill.
SHORTEST_PAUSE = 0.4  # seconds
SHARE_OF_THE_RUN = 1 / 25
PAUSE_PER_SAVE = 30  # times what the last save took
MOST_WASTE = 1 << 20  # outdated bytes, beyond as many as the useful ones, before a rewrite
# The file's growth is judged after so many seconds, and must fit on the disk for so many more.
# Later is surer, and leaves less time to act. A longer look ahead gives more false alarms.
SECONDS_BEFORE_A_FORECAST, LONGEST_FORECAST = 5.0, 24 * 3600

State = dict[str, Any]
"""What JSON can hold, and also `bytes` and the ranges that `put` has given."""


class Checkpoint:
    """The `Shelf` of a run's proof. If the file cannot be written, it ends the clock's time.

    `order` is the numbering of the vertices that the state uses, as `narrow` takes it, or None
    before the first save. A later release might choose another, in which no proof would fit.
    A checkpoint that has once been kept without its proof has none from then on.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        question: Question,
        clock: Clock,
        keeps_proof: bool = True,
    ) -> None:
        self.keeps_proof = keeps_proof
        self._name, self._path = os.fspath(path), Path(path).resolve()
        self._clock = clock
        self._subject = {"graph": question.graph_digest(), "question": question.digest()}
        self._places: dict[range, range | bytes] = {}  # of each piece; itself if the disk is full
        self._proof_size = 0
        self._blobs: dict[bytes, range] = {}  # those of the last save, which need no second copy
        self._lock = threading.Lock()
        self._sealing: threading.Thread | None = None
        self._began = time.monotonic()
        self._next_save = self._began + SHORTEST_PAUSE
        self._state: State = {}
        self.order: array[int] | None = None
        self._draft = self._path.with_name(f".{self._path.name[:200]}.draft")
        if self._path.exists() and self._path.stat().st_size:
            self._load()
        else:
            self._rewrite(None, {})
        self._first_proof_size, self._has_warned = self._proof_size, False

    def take_state(self) -> State:
        """What was last saved; empty at first."""
        state, self._state = self._state, {}
        return state

    def put(self, member: bytes) -> range:
        place: range | bytes = member
        with self._reporting_failure():
            place = self._journal.append(member)
        return self._piece_at(place)

    def get(self, place: range) -> bytes:
        found = self._places[place]
        return found if isinstance(found, bytes) else self._journal.read(found)

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._next_save

    def save(self, present: Callable[[], State]) -> None:
        """No other thread may use the shelf meanwhile."""
        began = time.monotonic()
        state = present()
        self._await_seal()
        if self._is_wasteful():
            with suppress(OSError):  # there may be room to append, though none for a second file
                self._rewrite(self._journal, state)
                state = {}
        if state:
            with self._reporting_failure():
                self._append(state)
        now = time.monotonic()
        pauses = SHARE_OF_THE_RUN * (now - self._began), PAUSE_PER_SAVE * (now - began)
        self._next_save = now + max(SHORTEST_PAUSE, *pauses)
        if not self._has_warned and now - self._began >= SECONDS_BEFORE_A_FORECAST:
            with suppress(OSError):
                self._forecast(now - self._began)

    def close(self) -> None:
        self._await_seal()
        with closing(self._journal), suppress(OSError):
            self._journal.trim()

    def _forecast(self, seconds: float) -> None:
        rate = (self._proof_size - self._first_proof_size) / seconds
        free = shutil.disk_usage(self._path.parent).free
        if rate * min(self._clock.seconds_left(), LONGEST_FORECAST) > free:
            self._has_warned = True
            self._clock.warn(
                f"{self._name} grows by {60 * rate / 1e6:.3g} MB a minute, which fills its disk in"
                f" {free / rate / 3600:.2g} hours; --no-proof keeps it small, without a certificate"
            )

    def _load(self) -> None:
        journal = self._journal = Journal.opened(self._path)
        self.keeps_proof &= journal.version == WITH_PROOF
        try:
            index = json.loads(journal.read(journal.index), object_hook=partial(self._decoded, {}))
            for what, digest in self._subject.items():
                if index[what] != digest:
                    raise Unreadable(f"is of another {what}")
            self._state = index["state"]
            if (order := index.get("order")) is not None:
                self.order = array("i", little_endian(order))
        except BaseException:
            journal.close()
            raise

    def _decoded(self, pieces: dict[range, range], item: dict[str, Any]) -> object:
        if "$steps" in item:
            if not self.keeps_proof:
                return b""
            place = range(*item["$steps"])
            if place not in pieces:  # or each rewrite would copy it once for each mention
                pieces[place] = self._piece_at(place)
            return pieces[place]
        if "$bytes" in item:
            place = range(*item["$bytes"])
            blob = self._journal.read(place)
            self._blobs[blob] = place
            return blob
        return item

    def _piece_at(self, place: range | bytes) -> range:
        """A name for the piece that holds wherever a rewrite moves it."""
        with self._lock:
            piece = range(self._proof_size, self._proof_size + len(place))
            self._places[piece], self._proof_size = place, piece.stop
            return piece

    def _append(self, state: State) -> None:
        for piece, place in self._places.items():
            if isinstance(place, bytes):
                self._places[piece] = self._journal.append(place)
        head, self._blobs = self._write(self._journal, state, self._places, self._blobs)
        self._sealing = threading.Thread(target=self._seal, args=[head])
        self._sealing.start()

    def _write(
        self,
        journal: Journal,
        state: State,
        places: dict[range, Any],
        written: dict[bytes, range],
    ) -> tuple[bytes, dict[bytes, range]]:
        """Appends the index and its new blobs. Returns the head to seal, and all the blobs."""
        blobs: dict[bytes, range] = {}

        def encoded(value: bytes | range) -> object:
            if isinstance(value, range):
                return {"$steps": [places[value].start, places[value].stop]}
            if value not in blobs:
                blobs[value] = written[value] if value in written else journal.append(value)
            return {"$bytes": [blobs[value].start, blobs[value].stop]}

        order = None if self.order is None else little_endian(self.order.tobytes())
        content = self._subject | {"order": order, "state": state}
        index = json.dumps(content, default=encoded, separators=(",", ":"))
        journal.version = WITH_PROOF if self.keeps_proof else WITHOUT_PROOF
        return journal.head_for(index.encode()), blobs

    def _seal(self, head: bytes) -> None:
        with self._reporting_failure():
            self._journal.seal(head)

    def _await_seal(self) -> None:
        if self._sealing is not None:
            self._sealing.join()

    def _is_wasteful(self) -> bool:
        useful = self._proof_size + sum(map(len, self._blobs)) + len(self._journal.index)
        return self._journal.size > 2 * useful + MOST_WASTE

    def _rewrite(self, old: Journal | None, state: State) -> None:
        """Makes a new file without the outdated states, which then takes the old one's place."""
        try:
            new = Journal.created(self._draft)
            try:
                places = {piece: new.append(self.get(piece)) for piece in self._places}
                head, blobs = self._write(new, state, places, {})
                new.seal(head)
                if self._path.exists():
                    self._draft.chmod(stat.S_IMODE(self._path.stat().st_mode))
                new.replace(old, self._path)
            except BaseException:
                new.close()
                raise
        finally:
            self._draft.unlink(missing_ok=True)
        self._journal, self._blobs = new, blobs
        self._places.update(places)

    @contextmanager
    def _reporting_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = error.strerror or error
            self._clock.end(f"cannot write {self._name}: {cause}; its last checkpoint is whole")


@contextmanager
def keeping(
    path: str | os.PathLike[str],
    question: Question,
    clock: Clock,
    keeps_proof: bool = True,
    needs_proof: bool = False,
) -> Iterator[Checkpoint]:
    """The checkpoint at the path, or a new one. A file that is refused is left as it is."""
    check_writable(path)
    if Path(path).exists() and not Path(path).is_file():
        raise InputError(f"cannot keep a checkpoint in {path}: it is not a regular file")
    with sole_writer(path, "run"):
        try:
            checkpoint = Checkpoint(path, question, clock, keeps_proof)
        except Unreadable as error:
            raise InputError(f"{path} {error}; it is left as it is") from None
        except OSError as error:
            raise InputError(f"cannot keep a checkpoint in {path}: {error.strerror}") from error
        with closing(checkpoint):
            if needs_proof and not checkpoint.keeps_proof:
                cause = "was kept with --no-proof, so a certificate needs a new checkpoint"
                raise InputError(f"{path} {cause}; it is left as it is")
            yield checkpoint
