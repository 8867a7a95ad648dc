# SPDX-License-Identifier: GPL-3.0-or-later
"""Two network namespaces that only a tunnel over the virtual air joins."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

ADDRESSES = "10.99.0.1", "10.99.0.2"
FREQUENCIES = "2.45e9", "2.48e9"
RADIOS = tuple(f"--usrp type=virtual,model=b210,serial={name}" for name in "AB")


def isolation():
    """The words that make a namespace in which TUN works and that enter it, or None."""
    for make, enter in (("-n", ["-n"]), ("-rn", ["-Un", "--preserve-credentials"])):
        words = ["unshare", make, "ip", "tuntap", "add", "dev", "probe", "mode", "tun"]
        if subprocess.run(words, capture_output=True).returncode == 0:
            return ["unshare", make], enter
    return None


class Host:
    """A namespace. It and all that runs in it end after `seconds` at the latest."""

    def __init__(self, folder, side, air, seconds):
        self.side, self.address, self.peer = side, ADDRESSES[side], ADDRESSES[1 - side]
        self.log, self.tunnel = Path(folder, f"status{side}"), None
        build, (make, enter) = Path(os.environ["ITERLINK_BUILD"]), isolation()
        self._iterlink, self._seconds = build / "bin/iterlink", str(seconds)
        self._environment = os.environ | {
            "ITERLINK_VIRTUAL_USRP": f"air={folder}/air,{air}",
            "SOAPY_SDR_PLUGIN_PATH": str(build / "tests/soapy_driver/modules"),
        }
        script = f"ip link set lo up && echo && exec sleep {seconds}"
        holder = subprocess.Popen([*make, "sh", "-c", script], stdout=subprocess.PIPE)
        self._started = [holder]
        assert holder.stdout.readline(), "the namespace was not made"
        self._enter = ["nsenter", "-t", str(holder.pid), *enter]

    def start(self, *words, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        command = [*self._enter, *map(str, words)]
        self._started.append(subprocess.Popen(command, env=self._environment, **options))
        return self._started[-1]

    def run(self, *words, seconds=120):
        return self.start(*words).communicate(timeout=seconds)[0]

    def tunnel_words(self, options="", radio=None):
        return [
            self._iterlink, "tunnel", *(radio or RADIOS[self.side]).split(),
            "--tx-freq", FREQUENCIES[self.side], "--rx-freq", FREQUENCIES[1 - self.side],
            "--address", f"{self.address}/24", "--timeout", self._seconds, *options.split(),
        ]

    def start_tunnel(self, options="", radio=None):
        with self.log.open("w") as log:
            self.tunnel = self.start(*self.tunnel_words(f"--json {options}", radio), stdout=log)

    def history(self):
        return [json.loads(line) for line in self.log.read_text().split("\n")[:-1]]

    def wait_for(self, wanted, seconds=40):
        """The first status from now on that is as wanted."""
        seen, deadline = len(self.history()), time.monotonic() + seconds
        while not (found := list(filter(wanted, self.history()[seen:]))):
            assert self.tunnel.poll() is None, self.tunnel.stderr.read()
            assert time.monotonic() < deadline, self.history()[-1:]
            time.sleep(0.05)
        return found[0]

    def ping(self, count, interval=0.1, *options):
        """The round-trip times of the replies, in ms."""
        out = self.run("ping", "-n", "-c", count, "-i", interval, "-W", 3, *options, self.peer)
        assert "DUP" not in out and "wrong data" not in out
        return list(map(float, re.findall(r"time=([\d.]+) ms", out)))

    def serve_iperf(self):
        """It prints no progress, which would fill the unread pipe and stop it."""
        server = self.start("iperf3", "-s", "-1", "-i", 0, "-B", self.address, "--forceflush")
        while "listening" not in (line := server.stdout.readline()):
            assert line, server.stderr.read()

    def start_iperf(self, *options):
        """Newer iperf3 notices the end of -n only at a report, so those stay on."""
        return self.start("iperf3", "-c", self.peer, "-J", *options)

    def close(self):
        for process in reversed(self._started):
            process.kill()
            process.communicate()


class Hosts:
    def __init__(self, folder, air="", seconds=200):
        self.first, self.second = self.both = [Host(folder, side, air, seconds) for side in (0, 1)]

    def connect(self, options="", radios=(None, None)):
        for host, radio in zip(self.both, radios):
            host.start_tunnel(options, radio)
        for host in self.both:
            host.wait_for(lambda status: status["up"])
        return self

    def start_tcp(self, *options):
        """From the first to the second."""
        self.second.serve_iperf()
        return self.first.start_iperf(*options)

    def close(self):
        for host in self.both:
            host.close()


def iperf_totals(client, seconds=120):
    result = json.loads(client.communicate(timeout=seconds)[0])
    assert "error" not in result, result["error"]
    return result["end"]
