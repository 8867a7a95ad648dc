# SPDX-License-Identifier: GPL-3.0-or-later
"""The folders of the pinned releases.

Every release keeps its stored data for good. Only the latest also has its interfaces and programs.
"""

import json
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


def load(path):
    return json.loads(path.read_text())


RELEASES = sorted(
    (path.parent for path in HERE.glob("*/release.json")),
    key=lambda folder: load(folder / "release.json")["date"],
)
LATEST = RELEASES[-1]

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def each_file(pattern):
    """Runs a test for each such file of each release, as `path`."""
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(HERE)))
