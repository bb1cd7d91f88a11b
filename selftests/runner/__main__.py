# SPDX-License-Identifier: GPL-2.0
"""The commands of scripts/board that test the driver."""

import argparse
import random
import subprocess
import sys

from panel_tv.workstation import JOBS, TOP, exit_with

from . import bench, kunit, mutants, races, selection
from .scenario import DEFAULT_SERIES

_PARALLEL = (f"--numprocesses={JOBS}", "--dist=loadgroup")


def _seed(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) < 2**31):
        raise argparse.ArgumentTypeError(f"'{text}' is no number from 0 to {2**31 - 1}")
    return int(text)


def _parse() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--kernel", metavar="SERIES", default=DEFAULT_SERIES)
    parser = argparse.ArgumentParser(prog="board")
    commands = parser.add_subparsers(dest="command", required=True)
    test = commands.add_parser("test", parents=[common])
    test.add_argument("names", nargs="*")
    test.add_argument("--quick", action="store_true", help="run only what make test would")
    commands.add_parser("kunit", parents=[common])
    commands.add_parser("soak", parents=[common]).add_argument("--seed", type=_seed)
    commands.add_parser("races", parents=[common]).add_argument("--seed", type=_seed)
    commands.add_parser("mutants", parents=[common]).add_argument("names", nargs="*")
    commands.add_parser("bench", parents=[common])
    return parser.parse_args()


def _pytest(series: str, *arguments: str) -> bool:
    command = [sys.executable, "-m", "pytest", f"--kernel={series}", *arguments]
    return subprocess.run(command, cwd=TOP).returncode == 0


def _test(series: str, names: list[str], quick: bool) -> bool:
    selection.check_names(names, series)
    marks = "not soak"
    if quick:
        selection.check_quick_names(names)
        marks += " and not deep"
    return _pytest(series, "selftests/runner", "-v", "-m", marks, *_PARALLEL,
                   *(f"--scenario={name}" for name in names))


def _races(series: str, seed: int) -> bool:
    # These boots run one at a time, so that each of the guest's CPUs has a core.
    return _pytest(series, "selftests/runner", "-v", "-m", "soak", "-k", "races", f"--seed={seed}")


def _soak(series: str, seed: int) -> bool:
    passed = _pytest(series, "selftests/runner", "-v", "-m", "soak", "-k", "not races",
                     f"--seed={seed}", *_PARALLEL)
    if lines := selection.not_run(races.scenarios(seed), series):
        print(*lines, sep="\n")
        return passed
    return _races(series, seed) and passed


def _bench(series: str) -> bool:
    passed = bench.main(series)
    if not selection.can_run(kunit.USUAL, series):
        print(f"not run: {selection.requirement(kunit.USUAL)}")
        return passed
    return kunit.bench(series) and passed


def _main() -> bool:
    arguments = _parse()
    series: str = arguments.kernel
    if arguments.command == "test":
        return _test(series, arguments.names, arguments.quick)
    if arguments.command == "kunit":
        selection.require(kunit.USUAL, series)
        return _pytest(series, "selftests/runner/test_kunit.py", "-m", "not soak", "--capture=no",
                       "--no-header")
    if arguments.command == "mutants":
        return mutants.main(series, arguments.names)
    if arguments.command == "bench":
        return _bench(series)

    seed = random.randrange(2**31) if arguments.seed is None else arguments.seed
    print(f"The seed is {seed}. To repeat this run, use: make soak SEED={seed}", flush=True)
    if arguments.command == "soak":
        return _soak(series, seed)
    selection.require(races.scenarios(seed)[0], series)
    return _races(series, seed)


exit_with("board", _main)
