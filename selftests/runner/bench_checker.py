# SPDX-License-Identifier: GPL-2.0
"""make bench: check-sequence against awk, on an oscilloscope's file of a million rows."""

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
from typing import NamedTuple

from panel_tv.workstation import TOP, Failure

_ROWS = 1_000_000
_RUNS = 5
_LENGTH_MS = 4000
_SUM = "{ a += $1; b += $2; c += $3; d += $4; e += $5 } END { print a, b, c, d, e }"
_MIB = 1 << 20


class _Cost(NamedTuple):
    cpu_seconds: float
    memory_bytes: int
    temporary_bytes: int


def _volts(ms: float, toggling: bool) -> tuple[float, ...]:
    """Two legal power cycles, with a rail that takes its time to fall.

    With toggling, the video is probed at its vertical sync, and the light is chopped at 200 Hz.
    """
    ms %= _LENGTH_MS / 2
    vcc = 0 if ms < 50 else 12 * min(ms - 50, 1, math.exp((910 - ms) / 30))
    lit = 590 < ms < 690 and (not toggling or ms % 5 < 3)
    video = 70 < ms < 900 and (not toggling or (ms - 70) % (1000 / 60) < 0.1)
    return vcc, 3.3 * video, 3.3 * lit, 3.3 * (55 < ms < 905)


def _write(path: Path, rows: int, toggling: bool) -> None:
    chance = random.Random(1)
    with path.open("w") as file:
        print(f"Time (s),vcc,{'lvds_raw' if toggling else 'lvds'},light,ld_en", file=file)
        for row in range(rows):
            ms = row * _LENGTH_MS / rows
            print(f"{ms / 1000:.6e}", *(f"{volts + chance.gauss(0, 0.03):.3f}"
                                        for volts in _volts(ms, toggling)), sep=",", file=file)


def _run(*command: str | Path) -> _Cost:
    """Memory is read from /proc, since a child's rusage counts its parent's too."""
    memory = temporary = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        proc = Path(f"/proc/{process.pid}")
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            time.sleep(0.01)
            with suppress(OSError):
                peak = re.search(r"VmHWM:\s*(\d+) kB", (proc / "status").read_text())
                memory = int(peak[1]) * 1024 if peak else memory
                files = [file.stat() for file in (proc / "fd").iterdir() if int(file.name) > 2]
                temporary = max(temporary, sum(file.st_size for file in files if not file.st_nlink))
    if ended[1]:
        raise Failure(f"the benchmark failed: {' '.join(map(str, command))}")
    return _Cost(ended[2].ru_utime + ended[2].ru_stime, memory, temporary)


def _check(path: Path) -> _Cost:
    return _run(sys.executable, TOP / "scripts/check-sequence", "v546hk3", path,
                "--threshold", "vcc=10.8")


def _rows(path: Path, toggling: bool) -> list[tuple[str, str, str, bool]]:
    """Each has a name, a goal, what was measured, and whether that meets the goal."""
    _write(path, _ROWS // 10, toggling)
    short = _check(path)
    _write(path, _ROWS, toggling)
    # A machine's speed drifts, so they run in pairs, and the pair with the median ratio counts.
    runs = [(_run("awk", "-F,", _SUM, path), _check(path)) for _ in range(_RUNS)]
    awk, ours = sorted(runs, key=lambda run: run[1].cpu_seconds / run[0].cpu_seconds)[_RUNS // 2]
    ratio = ours.cpu_seconds / awk.cpu_seconds
    size = path.stat().st_size
    return [
        ("CPU time", "3 x awk", f"{ours.cpu_seconds:.2f} s, and awk {awk.cpu_seconds:.2f} s "
         f"({ratio:.1f} x)", ratio <= 3),
        ("memory", "flat", f"{ours.memory_bytes / _MIB:.0f} MiB, and "
         f"{short.memory_bytes / _MIB:.0f} MiB for a tenth of the rows",
         ours.memory_bytes < 1.25 * short.memory_bytes),
        ("temporary files", "25%", f"{ours.temporary_bytes / size:.2%} of {size / _MIB:.0f} MiB",
         ours.temporary_bytes < size / 4)]


def main() -> bool:
    all_met = True
    for toggling, title in ((False, "two power cycles"),
                            (True, "the same, with a sync line and a chopped light")):
        print(f"\ncheck-sequence, {_ROWS:,} rows of four noisy channels: {title}\n", flush=True)
        with tempfile.TemporaryDirectory() as directory:
            for name, goal, measured, met in _rows(Path(directory) / "scope.csv", toggling):
                print(f"{name:28}{goal:10}{measured}" + ("" if met else "  MISSED"))
                all_met &= met
    return all_met
