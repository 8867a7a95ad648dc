# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of `rx --gui`. It is a process of its own, so that it cannot slow a receiver."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from typing import IO, Any, Optional

from ..flowgraphs.mailbox import Fields

PLOTS = os.path.join(os.path.dirname(__file__), "plots.py")
MOST_ERROR_TEXT = 2000


class Window:
    def __init__(self, title: str) -> None:
        self._errors = tempfile.TemporaryFile()
        self._process = subprocess.Popen(
            [sys.executable, "-B", PLOTS, title],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, bufsize=0,
        )
        self._writer: Optional[threading.Thread] = None
        assert self._process.stdout
        try:
            is_shown = self._process.stdout.readline()
        except BaseException:
            self.close()
            raise
        if not is_shown:
            failure = self._last_words()
            self.close()
            raise ValueError(f"--gui cannot open a window: {failure}")
        os.set_blocking(self._process.stdout.fileno(), False)

    def requests(self) -> list[tuple[str, float]]:
        """What the user has set since the last call. The window writes each line at once."""
        assert self._process.stdout
        lines = (self._process.stdout.read() or b"").decode().splitlines()
        return [(name, float(value)) for name, value in map(str.split, lines)]

    def _last_words(self) -> str:
        """Qt names the cause first, and Python last."""
        self._errors.seek(0)
        lines = self._errors.read().decode(errors="replace").splitlines() or ["no cause is known"]
        of_qt = [line.partition(": ")[2] for line in lines if line.startswith("qt.")]
        return " ".join((of_qt[0] if of_qt else lines[-1]).split())[:MOST_ERROR_TEXT]

    @property
    def was_closed(self) -> bool:
        """By the user."""
        return self._process.poll() == 0

    @property
    def failure(self) -> Optional[str]:
        return self._last_words() if self._process.poll() else None

    @property
    def is_ready(self) -> bool:
        """Whether it has taken the last frame."""
        return self._writer is None or not self._writer.is_alive()

    def show(self, frame: Fields) -> None:
        """It never waits: a frame that comes before the window is ready is left out."""
        if self.is_ready:
            self._writer = threading.Thread(
                target=_write, args=(self._process.stdin, frame), daemon=True
            )
            self._writer.start()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        if self._writer:
            self._writer.join()
        for file in (self._process.stdin, self._process.stdout, self._errors):
            if file:
                file.close()


def _write(pipe: IO[Any], frame: Fields) -> None:
    rest = memoryview(pickle.dumps(frame))
    with suppress(BrokenPipeError):
        while rest:
            rest = rest[pipe.write(rest):]
