# SPDX-License-Identifier: GPL-2.0
"""The part of "make bench" that compares check-sequence with awk, on an oscilloscope's CSV file.

awk only adds up the file's columns, which is about the least that any reader of it must do. The
checker's CPU time is that of its whole process, with its start-up, its imports and all its threads.
"""

import math
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from panel_tv.workstation import TOP, Failure

_ROWS = 1_000_000
_LENGTH_MS = 4000
_NOISE_VOLTS = 0.03
_RUNS = 9
_AWK_PROGRAM = "{ a += $1; b += $2; c += $3; d += $4; e += $5 } END { print a, b, c, d, e }"
_MIB = 1 << 20

# The goals. Memory counts as flat if ten times the rows need less than this many times as much.
_MOST_CPU_RATIO = 1.5
_MOST_MEMORY_GROWTH = 1.25
_MOST_TEMPORARY_SHARE = 0.25


class _Cost(NamedTuple):
    cpu_seconds: float
    memory_bytes: int
    temporary_bytes: int


class _Figure(NamedTuple):
    name: str
    goal: str
    measured: str
    meets_goal: bool


def _volts(ms: float, toggling: bool) -> list[float]:
    """Return VCC, the video, the backlight and LD_EN at one time within two legal power cycles.

    With toggling, the video is probed at its vertical sync, and the backlight is chopped at 200 Hz.
    """
    ms %= _LENGTH_MS / 2
    # VCC rises in 1 ms from 50 ms on, and decays with a time constant of 30 ms from 910 ms on.
    vcc = 0 if ms < 50 else 12 * min(ms - 50, 1, math.exp((910 - ms) / 30))
    video = 70 < ms < 900
    backlight = 590 < ms < 690
    ld_en = 55 < ms < 905
    if toggling:
        video = video and (ms - 70) % (1000 / 60) < 0.1
        backlight = backlight and ms % 5 < 3
    return [vcc, *(3.3 if is_high else 0 for is_high in (video, backlight, ld_en))]


def _write_capture(path: Path, rows: int, toggling: bool) -> None:
    rng = random.Random(1)
    with path.open("w") as file:
        file.write(f"Time (s),vcc,{'lvds_raw' if toggling else 'lvds'},light,ld_en\n")
        for row in range(rows):
            ms = row * _LENGTH_MS / rows
            cells = [f"{volts + rng.gauss(0, _NOISE_VOLTS):.3f}" for volts in _volts(ms, toggling)]
            file.write(f"{ms / 1000:.6e},{','.join(cells)}\n")


def _peak_memory(pid: int) -> int:
    """This comes from /proc, because the peak in a child's rusage includes its parent's memory."""
    match = re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return int(match[1]) * 1024 if match else 0


def _temporary_bytes(pid: int) -> int:
    """Add up the files that a process has open and that have no name, except its standard three."""
    files = [link.stat() for link in Path(f"/proc/{pid}/fd").iterdir() if int(link.name) > 2]
    return sum(file.st_size for file in files if file.st_nlink == 0)


def _measure(*command: str | Path, stdin: IO[bytes] | None = None) -> _Cost:
    memory = temporary = 0
    with subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL) as process:
        while True:
            has_ended, status, usage = os.wait4(process.pid, os.WNOHANG)
            if has_ended:
                break
            time.sleep(0.01)
            # The process may end, or close a file, while it is being examined.
            with suppress(OSError):
                memory = _peak_memory(process.pid) or memory
                temporary = max(temporary, _temporary_bytes(process.pid))
    if status:
        raise Failure(f"the benchmark failed: {' '.join(map(str, command))}")
    return _Cost(usage.ru_utime + usage.ru_stime, memory, temporary)


def _measure_checker(file: Path | str, stdin: IO[bytes] | None = None) -> _Cost:
    return _measure(sys.executable, TOP / "scripts/check-sequence", "v546hk3", file,
                    "--threshold", "vcc=10.8", stdin=stdin)


def _temporary_figure(name: str, cost: _Cost, file_size: int) -> _Figure:
    share = cost.temporary_bytes / file_size
    return _Figure(name, f"{_MOST_TEMPORARY_SHARE:.0%}",
                   f"{share:.2%} of {file_size / _MIB:.0f} MiB", share < _MOST_TEMPORARY_SHARE)


def _figures(path: Path, toggling: bool) -> list[_Figure]:
    _write_capture(path, _ROWS // 10, toggling)
    short = _measure_checker(path)
    _write_capture(path, _ROWS, toggling)
    # A machine's speed drifts, so the two programs run in pairs. The median ratio counts.
    pairs = [(_measure("awk", "-F,", _AWK_PROGRAM, path), _measure_checker(path))
             for _ in range(_RUNS)]
    pairs.sort(key=lambda pair: pair[1].cpu_seconds / pair[0].cpu_seconds)
    awk, checker = pairs[_RUNS // 2]
    ratio = checker.cpu_seconds / awk.cpu_seconds
    with subprocess.Popen(["cat", path], stdout=subprocess.PIPE) as cat:
        piped = _measure_checker("-", stdin=cat.stdout)

    return [
        _Figure("CPU time", f"{_MOST_CPU_RATIO} x awk",
                f"{checker.cpu_seconds:.2f} s, and awk {awk.cpu_seconds:.2f} s ({ratio:.2f} x)",
                ratio <= _MOST_CPU_RATIO),
        _Figure("memory", "flat",
                f"{checker.memory_bytes / _MIB:.0f} MiB, and "
                f"{short.memory_bytes / _MIB:.0f} MiB for a tenth of the rows",
                checker.memory_bytes < _MOST_MEMORY_GROWTH * short.memory_bytes),
        _temporary_figure("temporary files", checker, path.stat().st_size),
        _temporary_figure("temporary files, if piped", piped, path.stat().st_size),
    ]


def main() -> bool:
    """Print the figures, and return True if they all meet their goals."""
    all_met = True
    for toggling, title in ((False, "two power cycles"),
                            (True, "the same, with a sync line and a chopped backlight")):
        print(f"\ncheck-sequence, {_ROWS:,} rows of four noisy channels: {title}\n", flush=True)
        with tempfile.TemporaryDirectory() as directory:
            for figure in _figures(Path(directory) / "scope.csv", toggling):
                line = f"{figure.name:28}{figure.goal:10}{figure.measured}"
                print(line if figure.meets_goal else f"{line}  MISSED")
                all_met &= figure.meets_goal
    return all_met
