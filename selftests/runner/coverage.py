# SPDX-License-Identifier: GPL-2.0
"""The driver's line coverage, from the counters that each boot left."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from panel_tv.workstation import CROSS, run


def lines(notes: Mapping[str, bytes], directories: Iterable[Path]) -> dict[tuple[str, int], bool]:
    """Return, for each file and line of the driver that has code, whether any boot ran it."""
    ran: dict[tuple[str, int], bool] = {}
    for directory in directories:
        counters = [name for name in notes if (directory / name).with_suffix(".gcda").exists()]
        for name in counters:
            (directory / name).write_bytes(notes[name])
        if not counters:
            continue
        output = run(CROSS + "gcov", "--json-format", "--stdout", *counters, cwd=directory)
        for report in output.splitlines():
            for source in json.loads(report)["files"]:
                path = Path(source["file"])
                if path.suffix == ".c":
                    for line in source["lines"]:
                        key = str(path).rpartition("drivers/")[2], line["line_number"]
                        ran[key] = ran.get(key, False) or line["count"] > 0
        for name in counters:
            (directory / name).unlink()
    return ran


def percent(ran: Mapping[tuple[str, int], bool]) -> float:
    return 100 * sum(ran.values()) / max(len(ran), 1)


def missed(ran: Mapping[tuple[str, int], bool]) -> str:
    return "".join(f"{name}:{number}\n" for name, number in sorted(ran)
                   if not ran[name, number])
