# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes the folder of a release from its build. scripts/pin-release runs this."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import interfaces
import numpy as np
import stations
from conftest import Command
from gnuradio import iterlink
from pinned import HERE, RELEASES, load

BUILD = Path(os.environ["ITERLINK_BUILD"])
LINKS = [link.name for link in iterlink.link_types()]
# Equal gains would make the quasi-orthogonal code's channel singular.
GAINS = np.array([1, 0.8j, 0.6 + 0.6j, 0.4 - 0.7j])
# Each link has two levels, at which some frames fail, and a parameter to vary.
SWEEPS = {
    "lt-dstbc": "--ebn0 5:7:2 --set packets=200 --vary selector llr crc",
    "bicm": "--ebn0 1:3:2 --vary modulation qpsk 16qam --vary passes 1 2",
    "qostbc": "--snr 6:12:6 --vary rotation 0 0.5",
    "sp-mlc": "--ebn0 2:5:3 --vary scheme equal unequal",
    "vlc-cm": "--ebn0 0:3:3 --vary iq false true",
    "pnc": "--snr 0:2:2 --vary labelling gray anti-gray",
}
COMMAND_LINES = [
    "info",
    "transfer sent copy",
    "tx sent --to bursts --link bicm --rounds 1",
    "rx copy --from bursts",
    "relay sent sent at_a at_b",
    "sweep bicm --ebn0 0 --frames 2 --by-pass --vary passes 2",
    "sweep bicm --ebn0 1 --replay 0",
    "sweep bicm --ebn0 2 --target ber=1e-2 --frames 20",
    "exit qostbc --snr 10",
    "design bicm --set bits=200 --set code=conv:7,5",
]


def text_of(value, indent=""):
    """JSON with a line for each entry, so that a search finds an entry whole."""
    if not isinstance(value, dict) or (indent and not is_table(value)):
        return json.dumps(value)
    inner = indent + " "
    rows = [f"{inner}{json.dumps(name)}: {text_of(each, inner)}" for name, each in value.items()]
    return "{\n" + ",\n".join(rows) + f"\n{indent}}}"


def is_table(value):
    return len(json.dumps(value)) > 300 and "kind" not in value


def save(path, value):
    path.write_text(text_of(value) + "\n")


def output(*words, **options):
    return subprocess.check_output(list(map(str, words)), text=True, **options).strip()


def write_ci8(path, samples):
    parts = np.pad(samples, 200).astype(np.complex64).view(np.float32)
    np.round(parts * 100 / abs(parts).max()).astype(np.int8).tofile(path)


def pin_recordings(folder, scratch):
    """Only the first burst is kept, as one antenna would hear it. It holds the whole file."""
    (folder / "sent.bin").write_bytes(np.random.default_rng(0).bytes(1200))
    cases = {name: (name, {}) for name in LINKS}
    cases["lt-dstbc-paper"] = "lt-dstbc", {"preset": "paper"}
    # Two links have shorter bursts, which keeps a release's samples under 2.5 MB.
    cases |= {name: (name, {"burst_symbols": 32768}) for name in ("bicm", "vlc-cm")}
    for case, (name, settings) in cases.items():
        words = [f"--set={key}={value}" for key, value in settings.items()]
        words += ["--link", name, "--rounds", 1]
        Command().json("tx", folder / "sent.bin", "--to", scratch / case, *words)
        link = iterlink.air_link(name, **settings)
        sent = np.fromfile(scratch / f"{case}.sigmf-data", np.complex64)
        sent = sent.reshape(-1, link.tx_antennas)[: link.burst_samples]
        write_ci8(folder / f"{case}.sigmf-data", sent @ GAINS[: link.tx_antennas])
        meta = load(scratch / f"{case}.sigmf-meta")
        meta["global"] |= {"core:datatype": "ci8", "core:num_channels": 1}
        meta["annotations"][0]["core:sample_count"] = len(sent) + 400
        (folder / f"{case}.sigmf-meta").write_text(json.dumps(meta, indent=2) + "\n")


def pin_relay(folder):
    link, uplinks = iterlink.two_way_link(), []
    for second, name in enumerate(("first.bin", "second.bin")):
        packets = np.random.default_rng(second).bytes(link.burst_frames * link.packet_bytes)
        (folder / name).write_bytes(packets)
        uplinks.append(stations.node(link, bool(second), packets)[0])
    # The first uplink depends on how soon the packets arrive, so a later one is kept.
    both = sum(each[: len(stations.SILENCE)] for each in uplinks)
    loud = np.flatnonzero(both)
    burst = np.split(loud, np.flatnonzero(np.diff(loud) > 10_000) + 1)[2]
    write_ci8(folder / "uplink.ci8", both[burst[0]:burst[-1] + 1])
    broadcast, at_relay = stations.relay(link, stations.read_ci8(folder / "uplink.ci8"))
    write_ci8(folder / "broadcast.ci8", broadcast)
    at_node = stations.node(link, True, packets, broadcast)[2]
    stats = {"relay_station": at_relay, "node_station": at_node}
    save(folder / "stats.json", {name: interfaces.fields_of(each) for name, each in stats.items()})


def pin_sweeps(folder):
    """Each link has a plain sweep at its defaults, and one with --vary and --by-pass."""
    lines = {}
    for number, name in enumerate(LINKS):
        plain, varied = ("csv", "json") if number % 2 else ("json", "csv")
        levels = " ".join(SWEEPS[name].split()[:2])
        lines[f"{name}.{plain}"] = f"{name} {levels}"
        lines[f"{name}.{varied}"] = f"{name} {SWEEPS[name]} --by-pass --seed 7"
    for file, line in lines.items():
        Command().json("sweep", *line.split(), "--frames", 2, "--out", folder / file)
    return lines


def pin_examples(folder, prefix, scratch):
    shutil.copytree(prefix / "share/gnuradio/examples/iterlink", folder / "examples")
    generated = made(folder / "generated")
    blocks = prefix / "share/gnuradio/grc/blocks"
    environment = os.environ | {"HOME": str(scratch), "GRC_BLOCKS_PATH": str(blocks)}
    output("grcc", "-o", generated, *sorted(folder.glob("examples/*.grc")), env=environment)
    environment |= {"QT_QPA_PLATFORM": "offscreen", "XDG_RUNTIME_DIR": str(scratch)}
    panels = {}
    for program in sorted(generated.glob("*.py")):
        if "StatisticsPanel" in program.read_text():
            words = sys.executable, "-B", HERE / "show_panel.py", program, 8
            shown = output(*words, env=environment).splitlines()[-1]
            panels[program.stem] = sorted(json.loads(shown))
    save(folder / "panels.json", panels)


def pin_program(folder, prefix, program):
    include = prefix / "include"
    headers = {
        str(path.relative_to(include)): interfaces.declared_types(path)
        for path in sorted(include.rglob("*.h"))
    }
    save(folder / "headers.json", headers)
    shutil.copytree(program, folder / "program")
    (folder / "program/every_header.h").write_text(
        "// SPDX-License-Identifier: GPL-3.0-or-later\n#pragma once\n\n"
        + "".join(f"#include <{name}>\n" for name in sorted(headers))
    )


def made(folder):
    folder.mkdir()
    return folder


def pin(folder, scratch, program):
    prefix, command = scratch / "prefix", Command()
    output("cmake", "--install", BUILD, "--prefix", prefix)
    parameters = interfaces.link_parameters(command)
    save(folder / "python.json", interfaces.python_names())
    save(folder / "flags.json", interfaces.command_flags())
    save(folder / "parameters.json", parameters)
    impairments = iterlink.impairments._declared()
    save(folder / "impairments.json", {each.name: each.default for each in impairments})
    save(folder / "fields.json", interfaces.json_fields(command, COMMAND_LINES, scratch))
    save(folder / "stats.json", stations.statistics(scratch))
    save(folder / "blocks.json", interfaces.grc_blocks(prefix, parameters))
    pin_recordings(made(folder / "recordings"), scratch)
    pin_relay(made(folder / "relay"))
    save(folder / "sweeps.json", pin_sweeps(made(folder / "sweeps")))
    pin_examples(folder, prefix, scratch)
    pin_program(folder, prefix, program)


def main():
    parser = argparse.ArgumentParser(prog="scripts/pin-release")
    parser.add_argument(
        "--program", type=Path, metavar="FOLDER", required=not RELEASES,
        help="the C++ project to store (default: that of the last release)",
    )
    program = parser.parse_args().program or RELEASES[-1] / "program"
    cache = (BUILD / "CMakeCache.txt").read_text()
    git = "git", "-C", re.search("CMAKE_HOME_DIRECTORY:INTERNAL=(.*)", cache)[1]
    if output(*git, "status", "--porcelain", "--untracked-files=no"):
        parser.error("the build's source has changes that are not committed")
    commit, date = output(*git, "log", "-1", "--format=%H %ct").split()
    target = HERE / commit[:7]
    if target.exists():
        parser.error(f"{target.name} is pinned already")
    if unknown := [name for name in LINKS if name not in SWEEPS]:
        parser.error(f"add {', '.join(unknown)} to SWEEPS in {Path(__file__).name}")

    # A run that fails leaves no half of a folder behind.
    with tempfile.TemporaryDirectory() as scratch:
        folder = made(Path(scratch, "release"))
        pin(folder, Path(scratch), program)
        facts = {"commit": commit, "date": int(date), "version": iterlink.__version__}
        save(folder / "release.json", facts)
        shutil.copytree(folder, target)
    print(f"Pinned {target}. Run scripts/test, and commit it.")


if __name__ == "__main__":
    main()
