# SPDX-License-Identifier: GPL-2.0
"""Keep records in a compressed temporary file, to go over them again in flat memory."""

import marshal
import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any, Generic, TypeVar

Record = TypeVar("Record")


class Spool(Generic[Record]):
    """Records are of plain types, which marshal can write."""

    def __init__(self, files: ExitStack, batch_size: int = 128) -> None:
        self._files = files
        self._batch_size = batch_size
        self._file: IO[bytes] | None = None
        self._batch: list[Any] = []

    def add(self, record: Record) -> None:
        if len(self._batch) == self._batch_size:
            import tempfile
            self._file = self._file or self._files.enter_context(tempfile.TemporaryFile())
            data = zlib.compress(marshal.dumps(self._batch), 1)
            self._file.seek(0, os.SEEK_END)
            self._file.write(len(data).to_bytes(4, "little") + data)
            self._batch = []
        self._batch.append(record)

    def __iter__(self) -> Iterator[Record]:
        """One pass at a time, and add nothing during it."""
        if self._file:
            self._file.seek(0)
            while size := int.from_bytes(self._file.read(4), "little"):
                yield from marshal.loads(zlib.decompress(self._file.read(size)))
        yield from self._batch
