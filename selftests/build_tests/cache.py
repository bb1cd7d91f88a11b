# SPDX-License-Identifier: GPL-2.0
"""Keeps the results of slow checks in the cache, under a digest of all that they depend on.

No key holds the path of the checkout, so a second clone finds the results of the first.
"""

import hashlib
import os
from pathlib import Path

from panel_tv.workstation import CACHE


def digest(*inputs):
    """Return a short hash of the inputs. A Path stands for the contents of that file."""
    total = hashlib.sha256()
    for item in inputs:
        data = item.read_bytes() if isinstance(item, Path) else str(item).encode()
        total.update(hashlib.sha256(data).digest())
    return total.hexdigest()[:16]


def remembered_file(name, key, write):
    """Return the cache's file for a key. If there is none yet, write(path) is called to make it.

    If write() raises an exception, nothing is stored, so a failed check runs again.
    """
    path = CACHE / "results" / name / key
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        # Another process may be reading the file, so it must appear whole.
        partial = path.with_suffix(f".{os.getpid()}")
        write(partial)
        partial.rename(path)
    return path


def remembered(name, key, compute):
    """Return the text that compute() returns, and call it only once for each key.

    A check that returns nothing can be passed too. It then runs only until it has passed.
    """
    return remembered_file(name, key, lambda path: path.write_text(compute() or "")).read_text()
