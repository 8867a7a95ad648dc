# SPDX-License-Identifier: GPL-3.0-or-later
"""The folders of the pinned releases. Nothing in one changes once it is committed."""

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

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def each_file(pattern):
    """Runs a test for each such file of each release, as `path`."""
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    return pytest.mark.parametrize("path", paths, ids=lambda path: str(path.relative_to(HERE)))
