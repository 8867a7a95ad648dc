# SPDX-License-Identifier: GPL-3.0-or-later
"""The order in which the folders of lib/ may use each other."""

import re

LAYERS = ["simd", "coding", "modulation", "channel", "link", "radio", "blocks", "virtual_usrp"]


def includes(root):
    for top in (root / "lib", root / "include/gnuradio/iterlink"):
        for path in top.rglob("*.[hc]*"):
            for name in re.findall(r'^#include ([<"].*)[>"]', path.read_text(), re.MULTILINE):
                yield path, path.relative_to(top).parts[0], name


def rank(folder):
    return LAYERS.index(folder) if folder in LAYERS else -1


def test_every_folder_has_its_place(root):
    assert {path.name for path in (root / "lib").iterdir() if path.is_dir()} == set(LAYERS)


def test_a_folder_uses_only_those_before_it(root):
    ours = [
        (path, folder, match[2])
        for path, folder, name in includes(root)
        if (match := re.match(r'("|<gnuradio/iterlink/)(\w+)/', name))
    ]
    assert len(ours) > 300
    assert [(path, used) for path, folder, used in ours if rank(used) > rank(folder)] == []


def test_only_the_blocks_use_gnu_radios_runtime(root):
    harmless = r"<gnuradio/(iterlink/|attributes\.h|gr_complex\.h|fft/fft\.h)"
    assert [
        (path, name)
        for path, folder, name in includes(root)
        if folder != "blocks"
        and re.match("<(gnuradio|pmt)/", name)
        and not re.match(harmless, name)
    ] == []


def test_public_headers_need_no_private_one(root):
    public = [(path, name) for path, _, name in includes(root) if root / "include" in path.parents]
    assert [(path, name) for path, name in public if name.startswith(('"', "<hwy"))] == []
