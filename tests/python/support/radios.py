# SPDX-License-Identifier: GPL-3.0-or-later
"""Commands on the virtual radios, each without a network."""

import os
import re
import subprocess
from pathlib import Path

MANUAL = Path(__file__).resolve().parents[3] / "docs/radios.md"
B210, X310 = "type=virtual,model=b210", "type=virtual,model=x310"
SOAPY = "driver=iterlink_virtual,model="
# Each set-up's commands in the manual, by a word that only they have.
SET_UPS = {
    "two B210s": r"serial=(RECEIVER|SENDER)",
    "two X310s": r"--usrp addr",
    "a relay on two devices": r"serial=NODES",
    "a relay on three devices": r"serial=A ",
    "HackRF to RTL-SDR": r"driver=(hackrf|rtlsdr)",
    "two LimeSDRs": r"driver=lime",
    "Pluto to bladeRF": r"driver=(plutosdr|bladerf)",
}
# The examples' windows stay open, so a script waits for their files.
UNTIL = """
export QT_QPA_PLATFORM=offscreen
trap 'kill -KILL $(jobs -p) || true' EXIT
until_same() { for _ in $(seq 500); do cmp -s $1 $2 && return; sleep 0.1; done; }
"""


class Bench:
    """Processes that share one air. It ends them all on close()."""

    def __init__(self, command, offline, folder):
        self.folder, self._prefix, self._started = folder, [*offline, command.path], []

    def start(self, *words, air="", **environment):
        drivers = Path(os.environ["ITERLINK_BUILD"], "tests/soapy_driver/modules")
        environment |= {
            "ITERLINK_VIRTUAL_USRP": f"air={self.folder}/air,{air}",
            "SOAPY_SDR_PLUGIN_PATH": str(drivers),
        }
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        words = [*self._prefix, *" ".join(words).split()]
        self._started.append(
            subprocess.Popen(words, cwd=self.folder, env=os.environ | environment, **pipes)
        )
        return self._started[-1]

    def close(self):
        for process in self._started:
            process.kill()
            process.communicate()


def finish(process, status=0, seconds=90):
    out, error = process.communicate(timeout=seconds)
    assert process.returncode == status, error
    return out, error


def refusal(process):
    error = finish(process, 2)[1]
    assert len(error.splitlines()) == 1, error
    return error.strip()


def follow_the_manual(bench, set_up, data, seconds=90):
    """Runs its commands with nothing changed but the device arguments, and checks the files."""
    text = MANUAL.read_text().replace("\\\n", "")
    lines = [
        line for line in re.findall(r"^ +iterlink (.*)", text, re.M)
        if re.search(SET_UPS[set_up], line)
    ]
    for name, content in {"photo.jpg": data, "A": data, "B": data[::-1]}.items():
        (bench.folder / name).write_bytes(content)
    virtual = {"--usrp serial": f"--usrp {B210},serial", "--usrp addr": f"--usrp {X310},addr"}
    virtual["--soapy driver="] = f"--soapy {SOAPY}"
    started = [
        bench.start(re.sub("|".join(virtual), lambda found: virtual[found[0]], line))
        for line in lines
    ]
    out, _ = finish(started[0], seconds=seconds)
    wanted = {"B_OUT": data, "A_OUT": data[::-1]} if "relay" in set_up else {"copy.jpg": data}
    assert {name: (bench.folder / name).read_bytes() for name in wanted} == wanted
    return out
