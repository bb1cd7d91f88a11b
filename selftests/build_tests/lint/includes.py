# SPDX-License-Identifier: GPL-2.0
"""Follows the #include lines of the driver's files through the driver's own headers.

Outside the kernel's tree, Kbuild also puts drivers/compat/compat.h ahead of every source file. No
#include names that header and the patches leave it out, so it is not followed here.
"""

import os
import re
from typing import NamedTuple

from . import files


class Include(NamedTuple):
    # One of our files as a path from the top level, or a kernel header as it is written.
    header: str
    is_ours: bool
    # The files through which it is reached, as "a.c -> b.h".
    route: str


def _find_ours(name, includer):
    for directory in os.path.dirname(includer), "drivers":
        path = os.path.normpath(os.path.join(directory, name))
        if files.exists(path):
            return path
    return None


def reached_from(start):
    """Yield an Include for each header that a file includes, directly or through our headers."""
    pending = [(start, start)]
    seen = {start}
    while pending:
        includer, route = pending.pop()
        for name in re.findall(r'^\s*#\s*include\s*[<"](.+?)[>"]', files.read(includer), re.M):
            ours = _find_ours(name, includer)
            yield Include(ours or name, bool(ours), route)
            if ours and ours not in seen:
                seen.add(ours)
                pending.append((ours, f"{route} -> {ours}"))
