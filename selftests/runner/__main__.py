# SPDX-License-Identifier: GPL-2.0
"""The command line of scripts/board."""

import argparse
import os
import random
import signal
import sys
from collections.abc import Iterator, Sequence

from panel_tv.board import demo
from . import bench, kunit, mutants, races, scenarios, trial
from panel_tv.board.build import Build, lack, series_number
from panel_tv.board.devicetree import MODELS
from panel_tv.workstation import Failure
from panel_tv.board.judge import Result
from .suite import line_coverage, play, play_apart, report, runnable

_DEFAULT_SERIES = "6.12"


def _seed(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) < 2**31):
        raise argparse.ArgumentTypeError(f"'{text}' is no number from 0 to {2**31 - 1}")
    return int(text)


def _parse() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--kernel", metavar="SERIES")
    parser = argparse.ArgumentParser(prog="board")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("demo", parents=[common]).add_argument("model")
    commands.add_parser("test", parents=[common]).add_argument("names", nargs="*")
    commands.add_parser("kunit", parents=[common])
    commands.add_parser("soak", parents=[common]).add_argument("--seed", type=_seed)
    commands.add_parser("races", parents=[common]).add_argument("--seed", type=_seed)
    commands.add_parser("mutants", parents=[common]).add_argument("names", nargs="*")
    commands.add_parser("bench", parents=[common])
    trial.add_arguments(commands.add_parser("try", parents=[common]))
    return parser.parse_args()


def _find_model(text: str) -> str:
    word = text.lower().removeprefix("innolux,")
    for key, model in MODELS.items():
        if word.upper() in (model.name, model.name.partition("-")[0]):
            return key
    names = ", ".join(model.name.lower() for model in MODELS.values())
    raise Failure(f"'{text}' is no model; try {names}")


def _test(series: str, names: Sequence[str]) -> Iterator[Result]:
    for name in names:
        oldest = min(scenarios.named([name]), key=lambda one: one.since)
        if oldest.since > series_number(series):
            raise Failure(f"{lack(oldest)}, not {series}")
    chosen = runnable(series, scenarios.named(names))
    if not names and runnable(series, [kunit.USUAL]):
        yield from kunit.results(series)
    ours = [one for one in chosen if not (one.packaged or one.upstream)]
    yield from play_apart(series, [one for one in chosen if one not in ours])
    if not ours:
        return
    build = Build(series, ours)
    yield from play(build, ours)
    if not names:
        # The goal is set for the scenarios that the default kernel can run.
        major, minor = map(int, _DEFAULT_SERIES.split("."))
        yield from line_coverage(build, ours, all(
            one in chosen for one in scenarios.ALL if one.since <= (major, minor)))


def _soak(series: str, seed: int) -> Iterator[Result]:
    print(f"# seed {seed}: repeat it with make soak SEED={seed}", flush=True)
    print("# this takes some minutes, with results at the end of each round", flush=True)
    if runnable(series, [kunit.DEEP]):
        yield from kunit.results(series, kunit.DEEP)
    if storms := runnable(series, scenarios.storms("soak", seed, 100_000)):
        yield from play(Build(series, storms), storms)
    if storms := runnable(series, races.storms(seed)):
        yield from races.hunt(series, storms)


def _main(arguments: argparse.Namespace) -> bool:
    if arguments.command == "demo":
        return demo.main(arguments.kernel, _find_model(arguments.model))
    series = _DEFAULT_SERIES if arguments.kernel is None else arguments.kernel
    if arguments.command == "try":
        return trial.main(series, arguments)
    if arguments.command == "bench":
        return all([bench.main(series), *(kunit.bench(series)
                                          for _ in runnable(series, [kunit.USUAL]))])
    if arguments.command == "mutants":
        return mutants.main(series, arguments.names)
    if arguments.command == "kunit":
        return report(kunit.results(series), with_count=True)
    if arguments.command == "test":
        return report(_test(series, arguments.names))
    seed = random.randrange(2**31) if arguments.seed is None else arguments.seed
    if arguments.command == "races":
        print(f"# seed {seed}", flush=True)
        return report(races.hunt(series, races.storms(seed)))
    return report(_soak(series, seed))


try:
    sys.exit(0 if _main(_parse()) else 1)
except Failure as failure:
    print(f"board: {failure}", file=sys.stderr)
    sys.exit(2)
except KeyboardInterrupt:
    sys.exit(128 + signal.SIGINT)
except BrokenPipeError:
    # Not sys.exit(), which would try to flush the output again.
    os._exit(128 + signal.SIGPIPE)
