# SPDX-License-Identifier: GPL-2.0
"""Check the path that --svg names, and write the diagram there."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from panel_tv.workstation import Failure


@contextmanager
def _naming_path(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Failure(f"--svg: cannot write {path!r}: {error.strerror}") from None


def check_path(path: str, captures: Sequence[str]) -> None:
    """Find a bad path before a long capture is read, and leave the path as it was."""
    existed = os.path.exists(path)
    for capture in captures:
        if existed and os.path.exists(capture) and os.path.samefile(path, capture):
            raise Failure("--svg would overwrite the capture")
    with _naming_path(path):
        # The reader of a named pipe would take a trial for the whole diagram.
        if not Path(path).is_fifo():
            open(path, "ab").close()
        if not existed:
            os.remove(os.path.realpath(path))


def write(path: str, diagram: str) -> None:
    with _naming_path(path):
        Path(path).write_text(diagram, encoding="utf-8")
