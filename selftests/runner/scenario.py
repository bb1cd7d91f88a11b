# SPDX-License-Identifier: GPL-2.0
"""What describes a scenario: one boot of the virtual board, with the tests that run in it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from panel_tv.board.boot import BootConfig

# "make test" boots Debian's package of this series, and "make test-deep" builds it.
DEFAULT_SERIES = "6.12"

# CPUs that take turns delay each other by longer than a vertical blank, whatever their threads'
# priorities. A scenario that times L/R boots with this kernel argument.
ONE_CPU = "nr_cpus=1"


@dataclass(frozen=True)
class Scenario(BootConfig):
    """Its command prints TAP, and its programs may also be those of selftests/kselftest/."""

    # The oldest kernel that it runs on.
    since: tuple[int, int] = (0, 0)
    # Why it cannot run on Debian's packaged kernel, if it cannot. Then "make test" leaves it out.
    needs_our_kernel: str = ""
    # If set, it runs only on Debian's packaged kernel of this series. Such a kernel has tracing
    # and hibernation, which ours lacks, and it also comes for 32-bit arm.
    packaged: str = ""
    # Load the driver as "make patches" writes it.
    upstream: bool = False
    # No suite runs it: only "scripts/board test NAME" does.
    only_when_named: bool = False
    # Given the boot's directory, yields the name and the problem, if any, of each further check.
    more_checks: Callable[[Path], Iterable[tuple[str, str]]] | None = None
