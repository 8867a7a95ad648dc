# SPDX-License-Identifier: GPL-3.0-or-later
"""PDUs, streams and IP on the virtual radios. These run against the clock, but time nothing."""

import json
import os
import signal
import subprocess
import sys
from contextlib import closing

import pytest
from radios import B210, SOAPY, finish
from tunnels import Hosts, iperf_totals, isolation

SLOW = "--rate 500e3"


@pytest.fixture
def hosts(tmp_path):
    if not isolation():
        pytest.skip("this user may not make network namespaces and TUN interfaces here")
    with closing(Hosts(tmp_path, "snr_db=20", seconds=150)) as both:
        yield both


def test_pdus_keep_their_time_and_cross_a_relay(offline, root, tmp_path):
    words = [*offline, sys.executable, root / "tests/python/support/pdus_on_usrps.py"]
    environment = os.environ | {"ITERLINK_VIRTUAL_USRP": f"air={tmp_path}/air,snr_db=25"}
    out = subprocess.check_output(words, env=environment, timeout=120)
    seen = json.loads(out.splitlines()[-1])
    # The preamble lies behind 64 samples of silence.
    assert seen["timed"] == {
        "delay": pytest.approx(64 / 500e3, abs=4e-5), "pdus": ["timed", "untimed"]
    }
    assert seen["relayed"] == [[5], [0, 3000]]


def test_mpeg_ts_from_ffmpeg_crosses_from_udp_to_udp(hosts, command, tmp_path):
    sending, hearing = hosts.both
    film = "-v error -f lavfi -i testsrc=size=160x120:rate=10:duration=1 -c:v mpeg2video -g 5"
    subprocess.check_call(["ffmpeg", *film.split(), tmp_path / "film.ts"])
    size = (tmp_path / "film.ts").stat().st_size
    script = f"""
import socket, sys
listener = socket.socket(type=socket.SOCK_DGRAM)
listener.bind(("127.0.0.1", 5001))
print(flush=True)
with open(sys.argv[1], "wb") as out:
    while out.tell() < {size}:
        out.write(listener.recv(65536))"""
    player = hearing.start(sys.executable, "-c", script, tmp_path / "copy.ts")
    player.stdout.readline()
    words = f"rx udp://127.0.0.1:5001 --stream --usrp {B210},serial=R {SLOW} --json"
    receiver = hearing.start(command.path, *words.split())
    words = f"tx udp://127.0.0.1:5000 --stream --usrp {B210},serial=S {SLOW} --link bicm"
    more = ("--set", "waveform=ofdm", "--set", "modulation=16qam", "--set", "redundancy=1")
    sender = sending.start(command.path, *words.split(), *more)
    # Empty datagrams show when the link is there, and add nothing to the film.
    script = """
import socket, time
for _ in range(600):
    socket.socket(type=socket.SOCK_DGRAM).sendto(b"", ("127.0.0.1", 5000))
    time.sleep(0.1)"""
    sending.start(sys.executable, "-c", script)
    assert json.loads(receiver.stdout.readline())["bursts"]
    copy = "-v error -re -i {} -c copy -f mpegts udp://127.0.0.1:5000?pkt_size=1316"
    finish(sending.start("ffmpeg", *copy.format(tmp_path / "film.ts").split()))
    finish(player, seconds=60)
    for process in (sender, receiver):
        process.send_signal(signal.SIGINT)
    assert "Sent " in finish(sender, 130)[0]
    assert json.loads(finish(receiver, 130)[0].splitlines()[-1])["lost_blocks"] == 0

    def pictures(name):
        words = ["ffmpeg", "-v", "error", "-i", tmp_path / name, "-f", "rawvideo", "-"]
        return subprocess.check_output(words)

    assert pictures("copy.ts") == pictures("film.ts") and len(pictures("film.ts")) == 10 * 28800


def test_ping_and_tcp_cross_the_tunnel_and_it_survives_a_restart(hosts):
    first, second = hosts.both
    hosts.connect(SLOW)
    assert len(first.ping(3, 0.05, "-s", 3000)) == 3
    totals = iperf_totals(hosts.start_tcp("-n", "100K", "-l", "10K", "-w", "16K"))
    assert 50000 < totals["sum_received"]["bytes"] < 130000
    status = first.wait_for(lambda status: status["up"])
    assert status["peer_snr_db"] == pytest.approx(14, abs=1) and "qam" in status["mode"]

    second.tunnel.send_signal(signal.SIGTERM)
    assert "read and forge" in finish(second.tunnel, 128 + signal.SIGTERM)[1]
    assert "iterlink0" not in second.run("ip", "link")
    # It comes back on a radio of another make, with two antennas and a fixed link.
    ports = "--gain 30 --tx-antenna BAND2 --antenna LNAH"
    second.start_tunnel(f"{SLOW} --link sp-mlc {ports}", f"--soapy {SOAPY}lime")
    first.wait_for(lambda status: status["up"] and status["peer_restarts"] == 1)
    assert len(second.ping(3, 0.05)) == 3


def test_an_ordinary_user_is_told_what_root_must_do_and_can_then_run_it(hosts):
    host, powerless = hosts.first, ["setpriv", "--bounding-set", "-net_admin"]
    words = [*powerless, *host.tunnel_words("--timeout 0.2")]
    (line,) = finish(host.start(*words), 2)[1].splitlines()
    complaint, _, remedy = line.partition("once: ")
    assert "no right to make the interface iterlink0" in complaint
    finish(host.start("sh", "-ec", remedy))
    assert "never came up: no peer heard" in finish(host.start(*words), 1)[1]
    assert f"{host.address}/24" in host.run("ip", "address", "show", "dev", "iterlink0")


def test_it_takes_back_what_it_added_to_an_interface_of_somebody_elses(hosts):
    host = hosts.first
    host.run("ip", "tuntap", "add", "dev", "mine", "mode", "tun")
    before = host.run("ip", "-brief", "address"), host.run("ip", "route")
    script = """
import subprocess
from gnuradio.iterlink.io import tun
with tun.tun_interface("mine", tun.parse_address("10.1.0.1/30")):
    subprocess.run(["ip", "route"])
with tun.tun_interface("lo", tun.parse_address("10.1.0.1/30")):
    pass"""
    out, error = finish(host.start(sys.executable, "-c", script), 1)
    assert out.startswith("10.1.0.0/30 dev mine") and len(out.splitlines()) == 1
    assert "lo exists, and is not a TUN interface" in error
    assert (host.run("ip", "-brief", "address"), host.run("ip", "route")) == before


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--address 10.99.0.1", "--address must be this end's address with a prefix"),
        ("--rx-freq 2.4505e9", "the radio hears itself"),
        ("--interface a/b", "--interface must have 1 to 15"),
        ("--set modulation=qpsk", "modulation needs a fixed link"),
        ("--link qostbc", "sends on 4 antennas, and the tunnel has 2"),
        ("--antenna TX/RX", "use --antenna RX2"),
    ],
)
def test_wrong_usage_of_the_tunnel_is_refused(hosts, options, cause):
    (line,) = finish(hosts.first.start(*hosts.first.tunnel_words(options)), 2)[1].splitlines()
    assert cause in line and "iterlink0" not in hosts.first.run("ip", "link")


def test_a_tunnel_comes_up_between_radios_that_are_a_tenth_of_the_rate_apart(hosts):
    for host, ppm in zip(hosts.both, (10, -10)):
        host.start_tunnel("--rate 500e3", f"--usrp {B210},serial={host.side},ppm={ppm}")
    hosts.first.wait_for(lambda status: status["up"])
    assert len(hosts.first.ping(3, 0.05)) == 3
