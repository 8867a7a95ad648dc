# SPDX-License-Identifier: GPL-3.0-or-later
"""The files at the two ends of a transfer."""

import fcntl
import os
import secrets
import stat
import sys
from contextlib import closing, contextmanager, suppress
from typing import Iterator, Optional, Protocol, Union

from .. import iterlink_python as kit

STANDARD_STREAM = "-"
OPEN_FILES = "/proc/self/fd"

Path = Union[str, "os.PathLike[str]"]


def is_standard_output(path: str) -> bool:
    """True for `-` and for another name of the same open file, such as /dev/stdout."""
    with suppress(OSError):
        return path == STANDARD_STREAM or (
            path != os.devnull and os.path.samestat(os.stat(path), os.fstat(1))
        )
    return False


def is_pipe_or_device(path: str) -> bool:
    """True for an output that has no place beside it for a second file."""
    return is_standard_output(path) or (
        os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    )


@contextmanager
def named_errors(action: str, path: str) -> Iterator[None]:
    """Gives an OSError the path that the user typed, whichever file it came from."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, f"cannot {action} {path!r}: {error.strerror}") from None


class Readable(Protocol):
    def fileno(self) -> int:
        """For select()."""

    def read(self, most: int) -> bytes:
        """Gives no bytes only at the end."""


class Writable(Protocol):
    def write(self, data: bytes) -> None:
        """Writes all of it."""


def widen_pipe(descriptor: int, size: int) -> None:
    with suppress(AttributeError, OSError):  # only Linux can, and only for a pipe
        fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, size)


class InputFile:
    """A file or standard input. `size` is None where it is not known in advance."""

    def __init__(self, path: str, limited: bool = True) -> None:
        self.path = path
        with named_errors("read", path):
            name: Union[int, str] = sys.stdin.fileno() if path == STANDARD_STREAM else path
            self._file = open(name, "rb", buffering=0, closefd=path != STANDARD_STREAM)
        status = os.fstat(self.fileno())
        self.size = status.st_size if stat.S_ISREG(status.st_mode) else None
        if limited and self.size is not None and self.size > kit.max_file_bytes:
            self.close()
            raise ValueError(f"{path!r} has {self.size} bytes, and the limit is 1 TiB")

    def fileno(self) -> int:
        return self._file.fileno()

    def read(self, most: int) -> bytes:
        with named_errors("read", self.path):
            return os.read(self.fileno(), most)

    def close(self) -> None:
        self._file.close()


class OutputFile:
    """Appears under its name only on commit(). Until then an existing file is untouched.

    Standard output, a pipe and a device cannot be renamed, and get the bytes as they come.
    Bytes that could not be had again gather under `rescue_path`, and stay if the run fails.
    """

    def __init__(self, path: str, rescue_path: Optional[str] = None) -> None:
        self.path = path
        self._target = os.path.realpath(path)
        self._rescue = rescue_path
        self._partial: Optional[str] = None
        self._nameless = False
        self.written = 0
        with named_errors("write", path):
            self._descriptor = self._open()

    def _open(self) -> int:
        if is_standard_output(self.path):
            return os.dup(sys.stdout.fileno())
        exists = os.path.exists(self.path)
        if not os.path.basename(self.path) or (exists and not os.path.isfile(self.path)):
            return os.open(self.path, os.O_WRONLY)
        if exists:
            # Renaming would replace even a file that the user may not write.
            os.close(os.open(self.path, os.O_WRONLY))
        mode = stat.S_IMODE(os.stat(self.path).st_mode) if exists else 0o666
        descriptor = self._create(mode)
        if exists:
            with suppress(OSError):  # not every file system has modes
                os.fchmod(descriptor, mode)
        return descriptor

    def _create(self, mode: int) -> int:
        """Without a name where the system allows, so that even a kill leaves nothing."""
        folder = os.path.dirname(self._target)
        name = os.path.basename(self._rescue or f".iterlink-{secrets.token_hex(8)}.part")
        self._partial = os.path.join(folder, name)
        if not self._rescue and os.path.isdir(OPEN_FILES):
            with suppress(AttributeError, OSError):
                descriptor = os.open(folder, os.O_WRONLY | os.O_TMPFILE, mode)
                self._nameless = True
                return descriptor
        return os.open(self._partial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)

    def write(self, data: bytes) -> None:
        self.written += len(data)
        with named_errors("write", self._rescue and self._partial or self.path):
            while data:
                data = data[os.write(self._descriptor, data):]

    def take_from(self, pipe: int, most: int) -> None:
        """Writes what a pipe holds, up to `most` bytes. Linux needs no copy into another pipe."""
        if self._partial is None:
            with suppress(AttributeError, OSError):  # write() then names the cause
                self.written += getattr(os, "splice")(pipe, self._descriptor, most)
                return
        self.write(os.read(pipe, most))

    def widen(self, size: int) -> None:
        """Lets a pipe hold so many bytes, so that its reader wakes less often."""
        widen_pipe(self._descriptor, size)

    def flush(self, size: int) -> None:
        """Does all that can fail before commit(). `size` is what the receiver verified."""
        if self.written != size:
            raise OSError(f"only {self.written} of {size} bytes reached {self.path!r}")
        if self._partial is not None:
            with named_errors("write", self.path):
                os.fsync(self._descriptor)
                if self._nameless:
                    self._give_name(self._partial)

    def _give_name(self, name: str) -> None:
        # Python follows the link to the open file only from a folder's descriptor.
        files = os.open(OPEN_FILES, os.O_RDONLY)
        try:
            os.link(str(self._descriptor), name, src_dir_fd=files)
        finally:
            os.close(files)
        self._nameless = False

    def commit(self) -> None:
        if self._partial is not None:
            with named_errors("write", self.path):
                os.replace(self._partial, self._target)
            self._partial = None

    def close(self) -> None:
        if self._partial is not None and not (self._rescue and self.written):
            with suppress(FileNotFoundError):
                os.unlink(self._partial)
        os.close(self._descriptor)


def write_whole(path: str, data: bytes) -> None:
    with closing(OutputFile(path)) as file:
        file.write(data)
        file.flush(len(data))
        file.commit()
