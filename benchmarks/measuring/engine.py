"""One run of the engine, which prints the JSON of `dmlst solve` and records its trace."""

import argparse
import gc
import json
from pathlib import Path

import dmlst
from benchmarks.measuring.traces import Point, append_trace
from dmlst.bench.instances import key_of
from dmlst.cli import asking
from dmlst.methods import find_method
from dmlst.solving import solve

# Points lie at least this factor apart in time: a smaller one gives finer plots and larger files.
SPACING = 1.05


class Recorder:
    def __init__(self) -> None:
        self.points: list[Point] = []

    def __call__(self, progress: "dmlst.Progress | dmlst.Result") -> None:
        if progress.cost is None or progress.cost_bound is None:
            return
        point = Point(round(progress.seconds, 6), progress.cost, progress.cost_bound)
        if len(self.points) > 1 and self.points[-1].seconds < SPACING * self.points[-2].seconds:
            self.points.pop()
        self.points.append(point)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--traces", type=Path, required=True)
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--threads", type=int, required=True)
    asking.add_arguments(parser)
    args = parser.parse_args()
    options = asking.options_in(args)
    question = asking.ask(args.file, options).question
    find_method("engine")  # imports are not timed, as they are not for a peer
    gc.freeze()
    record = Recorder()
    result = solve(question, time_limit=args.time_limit, threads=args.threads, progress=record)
    record(result)
    key = key_of(args.file, options, question)
    append_trace(
        args.traces, (key.sha256 + key.digest, args.time_limit, args.threads), record.points
    )
    print(json.dumps(result.to_dict()))


if __name__ == "__main__":
    main()
