# SPDX-License-Identifier: GPL-3.0-or-later
"""What a radio cannot do ends a command soon, with status 2 and the cause."""

import os
import signal
import subprocess
import sys
import time

import pytest
from radios import B210, SOAPY, X310, finish, refusal

N310 = "type=virtual,model=n310"
RELAY = f"relay in in out out2 --usrp {B210},serial=A"
QUICK = {
    "tx in --usrp type=virtual --rate 3e6": "changed the rate from 3000000 to 2985074",
    "rx out --usrp type=virtual --freq 1e6": "cannot tune to 1e+06 Hz",
    "rx out --usrp type=virtual --antenna J2": "no antenna 'J2'; it has RX2, TX/RX",
    "rx out --usrp type=virtual,model=e320": "must be B200, B210, X310 or N310, not 'e320'",
    f"tx in --usrp {B210} --link qostbc": "too few channels: 2, where this needs 4 for qostbc",
    f"tx in --usrp {B210} --rate 40e6": "exceeds the maximum tick rate of 30.72 MHz",
    f"rx out --usrp {B210},master_clock_rate=40e6 --rx-antennas 2": "exceeds the 30.72 MHz",
    f"rx out --usrp {N310},master_clock_rate=200e6": "no master clock rate of 200 MHz",
    f"rx out --usrp {N310} --rate 2e6": "changed the rate from 2000000 to 1984126",
    f"rx out --usrp {N310} --antenna CAL": "no antenna 'CAL'",
    f"tx in --usrp {B210} --antenna RX2": "no antenna 'RX2'; it has TX/RX",
    f"tx in --usrp {X310} --gain 50": "gains from 0 to 31.5 dB, and not 50",
    f"tx in --usrp {B210} --lo-offset 1e7": "with an --lo-offset of 1e+07",
    f"rx out --usrp {B210} --clock-source gpsdo": "no clock source 'gpsdo'",
    f"tx in --usrp {X310},addr0=a,addr1=b --time-source internal": "must share an external time",
    f"{RELAY} --antenna TX/RX": "cannot receive on the antenna TX/RX while it transmits",
    f"{RELAY} --usrp {B210} --usrp {B210} --time-source none": "need a shared clock source",
    f"tx in --soapy {SOAPY}hackrf": "the links that fit are --link bicm, vlc-cm, pnc",
    f"tx in --soapy {SOAPY}rtlsdr --link bicm": "cannot transmit",
    f"rx out --soapy {SOAPY}rtlsdr": "no --freq of 2.45e+09; the nearest is 1.764e+09",
    f"rx out --soapy {SOAPY}rtlsdr --rate 5e5": "no --rate of 500000; the nearest is 300000",
    f"rx out --soapy {SOAPY}hackrf --lo-offset 1e5": "cannot apply an --lo-offset",
    "rx out --soapy driver=iterlink_absent": "no radio was found",
}
# These wait for a sensor or for samples.
SLOW = {
    f"rx out --usrp {B210},reference=none --clock-source external": "check its 10 MHz cable",
    f"tx in --usrp {X310},addr0=a,addr1=b,reference1=none": "board 1 of the USRP",
    f"tx in --usrp {X310},addr0=a,addr1=b,pps1=none": "pps1=none' gets no pulse per second",
    f"{RELAY} --usrp {B210},serial=B,pps=none": "serial=B,pps=none' gets no pulse per second",
    f"{RELAY} --usrp {B210},serial=B --usrp {B210},reference=none": "=none' does not lock",
    f"rx out --usrp {B210},unplugged_after=0.5": "gives no samples",
    f"tx in --usrp {B210},unplugged_after=0.5": "takes no samples",
}


@pytest.fixture
def start(bench):
    (bench.folder / "in").write_bytes(b"hello")
    return bench.start


@pytest.mark.parametrize("words", QUICK)
def test_what_a_device_cannot_do_is_named(start, tmp_path, words):
    assert QUICK[words] in refusal(start(words)) and not (tmp_path / "out").exists()


def test_a_missing_cable_is_named(start):
    started = {words: start(words) for words in SLOW}
    for words, process in started.items():
        assert SLOW[words] in refusal(process), words


def test_a_radio_that_is_busy_is_named(start):
    error = finish(start(f"rx out --soapy {SOAPY}hackrf,busy=true"), 2)[1]
    assert "stream cannot be opened" in error and "another program may be using it" in error


def test_a_bad_air_and_a_missing_device_are_named(start, tmp_path):
    (tmp_path / "none").mkdir()
    words = "rx out --usrp type=virtual"
    missing = refusal(start(words, UHD_MODULE_PATH=str(tmp_path / "none")))
    assert missing == "iterlink: no USRP was found for 'type=virtual'"
    assert "unknown parameter 'snr'" in refusal(start(words, air="snr=3"))
    assert "too few channels: 1" in refusal(start(words, "--rx-antennas 2", air="channels=1"))


def test_a_receiver_gives_up_at_its_timeout(start):
    error = finish(start("rx out --usrp", B210, "--timeout 0.5"), 1)[1]
    assert "no burst was found: no signal stands out of the noise" in error


BROKEN_BLOCK = """
import sys, numpy
from gnuradio import gr
from gnuradio.iterlink import cli
from gnuradio.iterlink.devices import listening
from gnuradio.iterlink.flowgraphs import piped_flowgraph

class broken(gr.sync_block):
    def __init__(self, antennas):
        super().__init__("broken", [numpy.complex64], None)

    def start(self):
        print("starting", flush=True)
        raise OSError("out of order")

piped_flowgraph.START_SECONDS = float(sys.argv[1])
listening.kit._signal_monitor = broken
sys.exit(cli.main("rx out --from /dev/zero --format cf32".split()))
"""


@pytest.mark.parametrize("number, status", [(0, 2), (signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_block_that_fails_to_start_cannot_hang_a_command(tmp_path, number, status):
    words = [sys.executable, "-c", BROKEN_BLOCK, "60" if number else "0.5"]
    environment = os.environ | {"GR_CONF_LOG_LOG_FILE": "stderr"}  # as the command sets it
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(words, cwd=tmp_path, env=environment, **pipes) as process:
        try:
            process.stdout.readline()
            time.sleep(0.1)
            process.send_signal(number)
            error = finish(process, status, seconds=20)[1]
        finally:
            process.kill()
    assert number or ("out of order" in error and "failed to start" in error)
    assert list(tmp_path.iterdir()) == []
