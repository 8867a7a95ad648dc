# SPDX-License-Identifier: GPL-3.0-or-later
"""Delays and speeds of streams and of the tunnel, in real time on the virtual USRP.

The argument is the `iterlink` command. The tunnel needs the right to make network namespaces.
"""

import json
import random
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing, contextmanager
from typing import Any, Iterator

from tunnels import RADIOS, Hosts, iperf_totals, isolation

RADIO = "--usrp type=virtual,model=b210,serial="
# At each SNR, the fixed modes around the best one: the modulation, and the rate in 240ths.
FIXED_MODES = {
    5: [("qpsk", 60), ("qpsk", 70), ("qpsk", 80), ("qpsk", 90)],
    10: [("qpsk", 144), ("qpsk", 168), ("16qam", 100)],
    15: [("16qam", 140), ("16qam", 160), ("16qam", 180)],
    20: [("64qam", 135), ("64qam", 150), ("64qam", 165)],
    25: [("64qam", 180), ("64qam", 200), ("256qam", 168)],
}


@contextmanager
def hosts_on(air: str) -> Iterator[Any]:
    with tempfile.TemporaryDirectory() as folder, closing(Hosts(folder, air)) as hosts:
        yield hosts


def row(name: str, value: str) -> None:
    print(f"| {name:<62} | {value:>26} |", flush=True)


def start_stream(hosts: Any, iterlink: str, options: str) -> tuple[Any, Any]:
    words = f"rx - --stream --timeout 150 {RADIO}R".split()
    receiver = hosts.second.start(iterlink, *words, text=False)
    words = f"tx - --stream --json {RADIO}S {options}".split()
    sender = hosts.first.start(iterlink, *words, stdin=subprocess.PIPE, text=False, bufsize=0)
    time.sleep(4)
    return sender, receiver


def print_line_delay(iterlink: str) -> None:
    with hosts_on("snr_db=20") as hosts:
        sender, receiver = start_stream(hosts, iterlink, "")
        delays = []
        for _ in range(20):
            start = time.perf_counter()
            sender.stdin.write(b"a line\n")
            receiver.stdout.readline()
            delays.append(time.perf_counter() - start)
            time.sleep(0.3)
    times = f"{statistics.median(delays):.2f} s, {max(delays):.2f} s"
    row("A line with --latency 0.2: median, longest", times)


def print_steady_stream(iterlink: str, seconds: int = 120) -> None:
    with hosts_on("snr_db=20,burst_loss=0.1") as hosts:
        options = "--latency 0.5 --set waveform=ofdm --set redundancy=0.5"
        sender, receiver = start_stream(hosts, iterlink, options)
        arrived: list[bytes] = []
        reader = threading.Thread(target=lambda: arrived.append(receiver.stdout.read()))
        reader.start()
        start, source = time.perf_counter(), random.Random(1)
        for step in range(100 * seconds):
            time.sleep(max(0, start + step / 100 - time.perf_counter()))
            sender.stdin.write(source.randbytes(250))
        sent = json.loads(sender.communicate()[0])
        reader.join()
    lost, overhead = 1 - len(arrived[0]) / sent["bytes"], sent["frame_bytes"] / sent["bytes"]
    row("200 kbit/s, 10% of bursts lost: data lost, sent", f"{lost:.2%}, {overhead:.2f} times")


def tcp_rate(hosts: Any, seconds: int = 8) -> float:
    """0 if TCP cannot even start."""
    try:
        totals = iperf_totals(hosts.start_tcp("-t", seconds, "-O", 2), seconds + 12)
    except (subprocess.TimeoutExpired, AssertionError):
        return 0.0
    return float(totals["sum_received"]["bits_per_second"])


def print_delays_and_speed(name: str, air: str, options: str = "") -> None:
    with hosts_on(air) as hosts:
        first = hosts.connect(options).first
        idle, client = first.ping(50), hosts.start_tcp("-t", 20, "-O", 2)
        time.sleep(3)
        seen, loaded = len(first.history()), first.ping(150)
        air_rate = statistics.mean(status["air_rate"] for status in first.history()[seen:])
        rate = iperf_totals(client)["sum_received"]["bits_per_second"]
    pings = f"{statistics.median(idle):.0f} ms, {statistics.median(loaded):.0f} ms"
    row(f"{name}: median ping idle, under TCP", pings)
    speed = f"{rate / 1e6:.2f} Mbit/s, {rate / air_rate:.0%}"
    row(f"{name}: TCP, its share of the mode's rate", speed)


def print_adaptation() -> None:
    for snr_db, modes in FIXED_MODES.items():
        rates = []
        fixed = "--link bicm --set modulation={} --set code=nr-ldpc:240,{}"
        for options in ["", *(fixed.format(*mode) for mode in modes)]:
            with hosts_on(f"snr_db={snr_db}") as hosts:
                for host in hosts.both:
                    host.start_tunnel(options if host is hosts.first else "")
                time.sleep(4)
                rates.append(tcp_rate(hosts))
        speed = f"{rates[0] / 1e6:.2f} Mbit/s, {rates[0] / max(rates[1:]):.0%}"
        row(f"{snr_db} dB: TCP, its share of the best fixed mode's", speed)


def print_cheap_oscillators() -> None:
    rates = []
    for ppm in (0, 20):
        with hosts_on("snr_db=20") as hosts:
            for host, error in zip(hosts.both, (ppm, -ppm)):
                host.start_tunnel("", f"{RADIOS[host.side]},ppm={error}")
            time.sleep(4)
            rates.append(tcp_rate(hosts))
    row("20 dB: TCP with radios 40 ppm apart, over that with none", f"{rates[1] / rates[0]:.0%}")


def next_reply(host: Any) -> float:
    """When a packet that is sent from now on has first been answered, by time.monotonic()."""
    pings = host.start("ping", "-n", "-c", 1, "-i", 0.02, "-w", 20, host.peer)
    assert pings.wait() == 0
    return time.monotonic()


def print_recovery() -> None:
    with hosts_on("snr_db=20") as hosts:
        first, second = hosts.connect().both
        second.tunnel.kill()
        second.tunnel.wait()
        second.start_tunnel()
        start = time.monotonic()
        row("Recovery from the peer's start, with Python's", f"{next_reply(first) - start:.2f} s")
        second.tunnel.send_signal(signal.SIGSTOP)
        time.sleep(1)
        second.tunnel.send_signal(signal.SIGCONT)
        start = time.monotonic()
        row("Recovery from an overflow of 1 s", f"{next_reply(first) - start:.2f} s")
        assert second.wait_for(lambda status: status["overflows"])
    with hosts_on("snr_db=20,outage_every=15,outage_seconds=5") as hosts:
        first = hosts.connect().first
        time.sleep(15 - time.monotonic() % 15 + 4.9)
        row("Recovery from a fade of 5 s", f"{next_reply(first) % 15 - 5:.2f} s")


def main(iterlink: str) -> None:
    if not isolation():
        sys.exit("This user may not make network namespaces and TUN interfaces.")
    row("On two virtual B210s at 1 MS/s", "")
    print(f"|{'-' * 64}|{'-' * 27}:|")
    print_line_delay(iterlink)
    print_steady_stream(iterlink)
    print_delays_and_speed("20 dB", "snr_db=20")
    print_delays_and_speed("20 dB, two antennas", "snr_db=20", "--antennas 2")
    print_delays_and_speed("5 dB", "snr_db=5")
    print_delays_and_speed("20 dB, EPA at 5 Hz", "snr_db=20,profile=epa,doppler_hz=5")
    print_adaptation()
    print_cheap_oscillators()
    print_recovery()


if __name__ == "__main__":
    main(sys.argv[1])
