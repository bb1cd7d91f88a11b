# SPDX-License-Identifier: GPL-2.0
"""Lists the project's text files, as paths from the top level.

The list does not come from git, so that a new file and an exported tree are checked too.
"""

import functools
import os
import re
from pathlib import Path

from panel_tv.workstation import TOP

_NOT_SOURCES = (".git", ".mypy_cache", ".pytest_cache", "__pycache__")


@functools.cache
def _texts():
    texts = {}
    for directory, children, names in os.walk(TOP):
        children[:] = [name for name in children
                       if name not in _NOT_SOURCES and Path(directory, name) != TOP / "build"]
        for name in names:
            path = Path(directory, name)
            if name in _NOT_SOURCES or name.endswith(".mod.c") or path.is_symlink():
                continue
            data = path.read_bytes()
            if b"\0" not in data:
                texts[str(path.relative_to(TOP))] = data.decode(errors="replace")
    return dict(sorted(texts.items()))


def read(path):
    return _texts()[path]


def exists(path):
    return path in _texts()


def named(pattern):
    """Return the files in whose path the regular expression is found."""
    return [path for path in _texts() if re.search(pattern, path)]


def scripts(interpreter):
    """Return the files in whose "#!" line the regular expression is found."""
    return [path for path, text in _texts().items()
            if re.match(f"#!.*{interpreter}", text, re.M)]
