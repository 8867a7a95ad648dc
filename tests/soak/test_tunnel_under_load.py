# SPDX-License-Identifier: GPL-3.0-or-later
"""Twenty minutes of TCP one way, and more UDP than fits the other way."""

import re
import time
from contextlib import closing
from pathlib import Path

import pytest
from tunnels import Hosts, iperf_totals, isolation

MINUTES = 20


def megabytes(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1e3


def test_the_tunnels_memory_stays_flat_and_it_counts_what_it_drops(tmp_path):
    if not isolation():
        pytest.skip("this user may not make network namespaces and TUN interfaces here")
    seconds = 60 * MINUTES
    with closing(Hosts(tmp_path, "snr_db=15,overflow_every=30000000", seconds + 120)) as hosts:
        first, second = hosts.connect().both
        tcp = hosts.start_tcp("-t", seconds)
        first.serve_iperf()
        udp = second.start_iperf("-u", "-b", "3M", "-l", 1000, "-t", seconds)
        sizes = []
        for _ in range(MINUTES):
            time.sleep(59.5)
            sizes.append([megabytes(host.tunnel) for host in hosts.both])
            print("MB:", *sizes[-1], flush=True)
        flood, status = iperf_totals(udp)["sum"], second.history()[-1]
        rate = iperf_totals(tcp)["sum_received"]["bits_per_second"]
    print(rate, flood, status)
    for early, late in zip(sizes[2], sizes[-1]):
        assert abs(late - early) < 0.05 * early
    assert rate > 3e5 and 40 < flood["lost_percent"] < 80
    assert status["dropped_packets"] == pytest.approx(flood["lost_packets"], rel=0.1)
