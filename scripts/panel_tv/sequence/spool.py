# SPDX-License-Identifier: GPL-2.0
"""A list of records that overflows into a compressed temporary file, to keep memory flat."""

import marshal
import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import IO, Any, Generic, TypeVar

from panel_tv.workstation import Failure

Record = TypeVar("Record")

_SIZE_BYTES = 4


def _discard(file: IO[bytes]) -> None:
    # After a failed write, close() tries that write again, and its error would hide the first.
    with suppress(OSError):
        file.close()


class Spool(Generic[Record]):
    """Records must be of the plain types that marshal can write, so no named tuples.

    The last batch of records stays in memory, and so a short spool needs no file. The file is
    closed, and thereby deleted, with the ExitStack.
    """

    def __init__(self, files: ExitStack, batch_size: int = 128,
                 strategy: int = zlib.Z_DEFAULT_STRATEGY) -> None:
        self._strategy = strategy
        self._files = files
        self._batch_size = batch_size
        self._file: IO[bytes] | None = None
        self._batch: list[Any] = []

    def add(self, record: Record) -> None:
        if len(self._batch) == self._batch_size:
            self._write_batch()
        self._batch.append(record)

    def _write_batch(self) -> None:
        # This import is slow, and most runs never get here.
        import tempfile

        compressor = zlib.compressobj(level=1, strategy=self._strategy)
        data = compressor.compress(marshal.dumps(self._batch)) + compressor.flush()
        try:
            if self._file is None:
                self._file = tempfile.TemporaryFile()
                self._files.callback(_discard, self._file)
            self._file.seek(0, os.SEEK_END)
            self._file.write(len(data).to_bytes(_SIZE_BYTES, "little") + data)
            self._file.flush()
        except OSError as error:
            raise Failure(f"cannot write a temporary file: {error.strerror}; set TMPDIR to a "
                          "directory that has room") from None
        self._batch = []

    def __iter__(self) -> Iterator[Record]:
        """Only one iteration may be under way at a time, and nothing may be added during it."""
        if self._file:
            self._file.seek(0)
            while size := int.from_bytes(self._file.read(_SIZE_BYTES), "little"):
                yield from marshal.loads(zlib.decompress(self._file.read(size)))
        yield from self._batch
