"""The live line that a long search shows on a terminal."""

import sys
import threading
import time
from collections.abc import Callable

from dmlst.task import Progress
from dmlst.units import shown

QUIET_SECONDS = 1.0  # a shorter run shows nothing, and never imports Rich
REFRESH_SECONDS = 0.1


class ProgressDisplay:
    """A context that gives the `progress` callback for `solve`, or None off a terminal.

    A thread of its own draws, so that the clock moves while a method reports nothing.
    """

    def __init__(self, is_wanted: bool = True) -> None:
        self._is_wanted = is_wanted
        self._latest: Progress | None = None
        self._started = time.monotonic()
        self._finished = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> Callable[[Progress], None] | None:
        if not (self._is_wanted and sys.stderr.isatty()):
            return None
        self._painter.start()
        return self._update

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        if self._painter.is_alive():
            self._painter.join()

    def _update(self, progress: Progress) -> None:
        self._latest = progress

    def _paint(self) -> None:
        if self._finished.wait(QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner

        console = Console(stderr=True)
        spinner = Spinner("dots" if console.encoding.startswith("utf") else "line")
        with Live(
            spinner, console=console, transient=True, auto_refresh=False, redirect_stdout=False
        ) as live:
            while not self._finished.wait(REFRESH_SECONDS):
                spinner.update(text=describe(self._latest, time.monotonic() - self._started))
                live.refresh()


def describe(progress: Progress | None, seconds: float) -> str:
    """
    >>> describe(Progress(leaf_count=80, upper_bound=83, nodes=12000, seconds=2.0), 2.4)
    'best 80  bound 83  gap 3  nodes 12,000  2 s  (Ctrl-C to stop)'
    >>> describe(Progress(None, 99, 0, 2.0, cost=12.5, cost_bound=12), 2.4)
    'cost 12.5  bound 12  gap 4.00%  nodes 0  2 s  (Ctrl-C to stop)'
    """
    parts = ["searching"]
    if progress is not None:
        parts = [*_figures(progress), f"nodes {progress.nodes:,}"]
    return "  ".join([*parts, f"{seconds:.0f} s", "(Ctrl-C to stop)"])


def _figures(progress: Progress) -> list[str]:
    """In leaves, or in costs if the search counts no leaves."""
    best, cost, least = progress.leaf_count, progress.cost, progress.cost_bound
    if best is not None:
        bound = progress.upper_bound
        return [f"best {best}", f"bound {bound}", f"gap {bound - best}"]
    if least is None:
        return ["no tree yet"]
    if cost is None:
        return ["no tree yet", f"cost at least {shown(least)}"]
    gap = (cost - least) / (cost or 1)
    return [f"cost {shown(cost)}", f"bound {shown(least)}", f"gap {gap:.2%}"]
