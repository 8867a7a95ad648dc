# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads files inside a tar or zip archive, without unpacking it."""

import gzip
import lzma
import tarfile
import zipfile
import zlib
from contextlib import contextmanager
from typing import IO, Iterator, Union

DAMAGE = (
    tarfile.TarError, zipfile.BadZipFile, gzip.BadGzipFile, lzma.LZMAError, zlib.error, EOFError,
    NotImplementedError,
)


@contextmanager
def archive_errors(path: str) -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        cause = str(error).partition("\n")[0].rstrip(":")
        raise ValueError(f"{path!r} is damaged, or no tar or zip archive: {cause}") from None


class Archive:
    """`sizes` has the bytes of each regular file. Links are never followed."""

    def __init__(self, file: IO[bytes]) -> None:
        is_zip = file.read(2) == b"PK"
        file.seek(0)
        self._archive: Union[zipfile.ZipFile, tarfile.TarFile]
        if is_zip:
            self._archive = zipfile.ZipFile(file)
            self.sizes = {each.filename: each.file_size for each in self._archive.infolist()}
        else:
            self._archive = tarfile.open(fileobj=file)
            self._members = {each.name: each for each in self._archive if each.isfile()}
            self.sizes = {name: each.size for name, each in self._members.items()}

    def open(self, name: str) -> IO[bytes]:
        if isinstance(self._archive, zipfile.ZipFile):
            return self._archive.open(name)
        stream = self._archive.extractfile(self._members[name])
        assert stream is not None
        return stream

    def close(self) -> None:
        self._archive.close()
