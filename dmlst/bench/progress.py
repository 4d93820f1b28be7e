"""What a sweep shows on standard error: a line a run, and on a terminal a bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from dmlst.bench.results import Run
from dmlst.bench.text import seconds_text
from dmlst.units import shown


@contextmanager
def progress_bar(done: int, total: int) -> Iterator[Callable[[str], None]]:
    """Gives a function that counts one run and prints its line."""
    console = Console(stderr=True)
    columns = BarColumn(), MofNCompleteColumn(), "runs", TimeRemainingColumn()
    bar = Progress(*columns, console=console, refresh_per_second=2, transient=True)
    task = bar.add_task("", completed=done, total=total)

    def advance(line: str) -> None:
        bar.advance(task)
        print(f"[{bar.tasks[0].completed}/{total}] {line}", file=sys.stderr, flush=True)

    if console.is_terminal:
        bar.start()
    try:
        yield advance
    finally:
        if console.is_terminal:
            bar.stop()


def run_line(run: Run) -> str:
    parts = [run.status]
    if run.cost is not None:
        parts.append(f"cost {shown(run.cost)}")
    elif run.leaves is not None:
        parts.append(f"{run.leaves} {'leaf' if run.leaves == 1 else 'leaves'}")
    if run.bound is not None and run.bound != run.found:
        parts.append(f"at {'least' if run.costs else 'most'} {shown(run.bound)}")
    if run.seconds is not None:
        parts.append(f"{seconds_text(run.seconds)} s")
    detail = f" ({run.detail})" if run.detail else ""
    words = [run.instance, run.question]
    words += [f"{name} {value}" for name, value in run.repeat._asdict().items() if value > 1]
    return f"{' '.join(filter(None, words))}  {run.method}: {', '.join(parts)}{detail}"
