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
import manual
import stations
import stored_data
from conftest import Command
from gnuradio import iterlink
from pinned import HERE

BUILD = Path(os.environ["ITERLINK_BUILD"])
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
    "tx sent --stream --to live --link bicm",
    "rx copy --stream --from live",
    "tx --test 1 --to known --link bicm",
    "rx --test --from known",
    "measure bicm --ebn0 8 --bursts 1",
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


def pin_manual(folder, source):
    for page in manual.pages(source):
        for number, snippet in enumerate(manual.snippets_of(page), 1):
            (folder / f"{page.stem}-{number}.py").write_text(snippet)
        if script := manual.commands_of(page):
            (folder / f"{page.stem}.sh").write_text(script + "\n")


def shown_names(source, folder):
    """The Python names that the manual, an example or GRC shows. The others may change."""
    texts = [*manual.pages(source), *source.glob("docs/*.ipynb"), *folder.glob("*/*.py")]
    words = set(re.findall(r"\w+", " ".join(path.read_text() for path in texts)))
    names = interfaces.python_names()
    # A program uses the fields of a result without naming its class.
    words |= {name for name in names if name[0].isupper()} | {"pdu_burst"}
    words |= interfaces.SPECIAL_METHODS
    return {name: names[name] for name in names if words.issuperset(name.split("."))}


def made(folder):
    folder.mkdir()
    return folder


def pin_stored_data(folder, scratch):
    stored_data.files(made(folder / "recordings"), scratch)
    stored_data.packets(made(folder / "packets"), scratch)
    stats = stored_data.relay(made(folder / "relay"))
    fields = {name: interfaces.fields_of(each) for name, each in stats.items()}
    save(folder / "relay/stats.json", fields)
    save(folder / "sweeps.json", stored_data.sweeps(made(folder / "sweeps")))
    save(folder / "measurements.json", stored_data.measurements(made(folder / "measurements")))
    stored_data.sounding(folder / "sounding.txt", scratch)


def pin_interfaces(folder, scratch, source):
    prefix, command = scratch / "prefix", Command()
    output("cmake", "--install", BUILD, "--prefix", prefix)
    parameters = interfaces.link_parameters(command)
    save(folder / "flags.json", interfaces.command_flags())
    save(folder / "parameters.json", parameters)
    impairments = iterlink.impairments._declared()
    save(folder / "impairments.json", {each.name: each.default for each in impairments})
    save(folder / "fields.json", interfaces.json_fields(command, COMMAND_LINES, scratch))
    save(folder / "stats.json", stations.statistics(scratch))
    save(folder / "blocks.json", interfaces.grc_blocks(prefix, parameters))
    pin_examples(folder, prefix, scratch)
    pin_manual(made(folder / "manual"), source)
    save(folder / "python.json", shown_names(source, folder))
    shutil.copytree(source / "tests/install/project", folder / "program")


def main():
    parser = argparse.ArgumentParser(prog="scripts/pin-release")
    parser.parse_args()
    cache = (BUILD / "CMakeCache.txt").read_text()
    source = Path(re.search("CMAKE_HOME_DIRECTORY:INTERNAL=(.*)", cache)[1])
    git = "git", "-C", source
    if output(*git, "status", "--porcelain", "--untracked-files=no"):
        parser.error("the build's source has changes that are not committed")
    commit, date = output(*git, "log", "-1", "--format=%H %ct").split()
    target = HERE / commit[:7]
    if target.exists():
        parser.error(f"{target.name} is pinned already")
    if unknown := [name for name in stored_data.LINKS if name not in stored_data.SWEEPS]:
        parser.error(f"add {', '.join(unknown)} to SWEEPS in stored_data.py")

    # A run that fails leaves no half of a folder behind.
    with tempfile.TemporaryDirectory() as scratch:
        folder = made(Path(scratch, "release"))
        pin_stored_data(folder, Path(scratch))
        pin_interfaces(folder, Path(scratch), source)
        facts = {"commit": commit, "date": int(date), "version": iterlink.__version__}
        save(folder / "release.json", facts)
        shutil.copytree(folder, target)
    print(f"Pinned {target}. Keep only the stored data of the release before, and test.")


if __name__ == "__main__":
    main()
