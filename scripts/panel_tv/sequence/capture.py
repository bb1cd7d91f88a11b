# SPDX-License-Identifier: GPL-2.0
"""The types that every stage of the checker shares: times, changes, captures and errors."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple, Protocol, runtime_checkable

from panel_tv.workstation import Failure

# Times are whole nanoseconds, on the file's own time axis.
MS = 1_000_000
SECOND = 1000 * MS


class Instant(NamedTuple):
    """The time at which an edge was seen, and the times between which it really came."""

    time: int
    earliest: int
    latest: int


def exactly(time: int) -> Instant:
    return Instant(time, time, time)


# A logic level of 0 or 1, a number such as the PWM's duty, or the text of an I2C transfer.
Value = float | str
# A signal takes a value. A stream of changes is in the order of their earliest times.
Change = tuple[Instant, str, Value]

# The last change of every stream has this as its signal, and marks the end of the capture.
END = "end"


class Sampling(NamedTuple):
    """How finely a capture resolves time. The defaults describe an exact capture."""

    # The time between two samples.
    step: int = 1
    # How much the rounding of the file's times may lengthen or shorten a delay.
    rounding: int = 0
    # True if every sample has a row with its time. An edge then lies anywhere since the row before.
    every_row: bool = False

    @property
    def period(self) -> int:
        """The longest time that may pass between two samples."""
        return self.step + self.rounding

    def instant(self, time: int, start: int) -> Instant:
        """An edge that is seen at this time came after the previous sample, and after the start."""
        previous_sample = max(time - self.step, start)
        return Instant(time, min(time, previous_sample + 1), time)


class Channel(NamedTuple):
    """How to read one of the file's channels."""

    signal: str
    inverted: bool = False
    # The voltage above which an analogue channel is high, if the user has given one.
    threshold: float | None = None


class FileOptions(NamedTuple):
    """What the command line says about how to read a file."""

    # --sample-rate as a period, and --time-unit. Both are in nanoseconds.
    period: Fraction | None
    time_unit: Fraction | None
    # The panel to judge, in a trace that has several.
    device: str | None


class Capture(Protocol):
    """A file whose header has been read. It is a ChangeList, or else a CSV table of samples."""

    # The names of its channels.
    names: list[str]
    # True if its times are exact, and changes that share a time are in their true order.
    is_exact: bool
    # True if its edges come from the driver's tracepoints, and not from the wires.
    is_trace: bool
    # These two are final only once the whole file has been read.
    sampling: Sampling
    notes: list[str]

    def may_be_analogue(self, index: int) -> bool:
        """Return True if a logic signal on this channel comes as numbers, and not as 0 and 1."""


@runtime_checkable
class ChangeList(Capture, Protocol):
    """A capture that lists changes: a VCD file or a trace."""

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        """Yield each channel's first value, and then its changes. The keys are indexes of names."""


class BadInput(Failure):
    """The file or the options cannot be used. A fault of the workstation is a plain Failure."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(f"line {line}: {cause}" if line else cause)
        self.line = line


# The advice for each error that a CSV file in an unknown layout may cause.
UNKNOWN_LAYOUT = ("for a CSV file in an unknown layout, export VCD instead, or replace the header "
                  "with one row such as 'Time [s],vcc,lvds,light'")


@contextmanager
def naming_file(file: str) -> Iterator[None]:
    """Put the file's name in front of the message of any BadInput."""
    try:
        yield
    except BadInput as error:
        name = "standard input" if file == "-" else file
        raise BadInput(f"{name}: {error}") from None


def quoted(word: str) -> str:
    """Make a word from the file safe to print and short enough for a message."""
    return repr(word if len(word) <= 40 else word[:40] + "...")
