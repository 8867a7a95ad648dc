# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that the import comes from a prefix, and that GRC lists each block installed there."""

import sys
from pathlib import Path

import yaml
from gnuradio import gr, iterlink
from gnuradio.grc.core.platform import Platform

prefix = Path(sys.argv[1])
assert prefix in Path(iterlink.__file__).parents, iterlink.__file__

platform = Platform(name="check", prefs=gr.prefs(), version=gr.version())
platform.build_library()
paths = list(prefix.glob("share/gnuradio/grc/blocks/iterlink_*.block.yml"))
assert len(paths) > 50
for path in paths:
    block = platform.blocks[yaml.safe_load(path.read_text("utf-8"))["id"]]
    assert block.category[0] == "Iterlink", path
print(f"GRC lists {len(paths)} blocks.")
