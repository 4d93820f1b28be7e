"""How far the reading has come, for whoever listens."""

from collections.abc import Callable
from contextvars import ContextVar

Listener = Callable[[str, float], None]  # takes the stage, and the share of it that is done
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, done: int, total: int) -> None:
    if (listen := listener.get()) is not None:
        listen(stage, min(done / total, 1.0) if total else 0.0)
