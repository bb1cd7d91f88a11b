# SPDX-License-Identifier: GPL-2.0
"""The result of each of check-tree's checks."""

from enum import Enum, auto
from typing import NamedTuple


class Code(Enum):
    """The kind of problem. Programs test this, and never a finding's text."""

    # The status of a node that the panel needs is not "okay".
    DISABLED = auto()
    OTHER = auto()


class Finding(NamedTuple):
    """What to change in the property or node at a path."""

    path: str
    text: str
    level: str = "error"
    code: Code = Code.OTHER
