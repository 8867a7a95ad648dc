# SPDX-License-Identifier: GPL-3.0-or-later
"""The habits of each make's driver, on its model."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from radios import B210, SOAPY, finish, refusal

TUNED = "--freq 2.45e9 --gain 30"
PORTS = {"lime": ("--antenna BAND2", "--antenna LNAH")}


def last_report(process, status=0):
    return json.loads(finish(process, status, seconds=40)[0].splitlines()[-1])


@pytest.mark.parametrize("make", ["hackrf", "lime", "bladerf", "plutosdr"])
def test_ten_bursts_leave_each_make_whole(bench, make):
    receiver = bench.start(f"rx --test --json --timeout 20 --usrp {B210},ppm=0")
    time.sleep(0.8)
    port = PORTS.get(make, [""])[0]
    sender = bench.start(f"tx --test 10 --link bicm {TUNED} {port} --soapy {SOAPY}{make}")
    report = last_report(receiver)
    # A Pluto's buffers last 20 ms, so a busy computer tears some of its bursts.
    assert report["bursts"] == 10 and report["fer"] <= (0.5 if make == "plutosdr" else 0)
    assert "at 2450 MHz with a gain of 30 dB" in finish(sender)[0]


@pytest.mark.parametrize("make", ["hackrf", "rtlsdr", "lime", "bladerf", "plutosdr"])
def test_each_make_hears_at_the_full_snr(bench, make):
    """A filter that was left wide open would cost 12 dB, and a wrong port 30."""
    receiver = bench.start(f"rx --test --json --timeout 20 --freq 860e6 --soapy {SOAPY}{make}")
    time.sleep(0.8)
    finish(bench.start(f"tx --test 3 --link bicm --freq 860e6 --usrp {B210},ppm=0"))
    assert last_report(receiver)["snr_db"] == pytest.approx(20, abs=1)


@pytest.mark.parametrize("make", ["rtlsdr", "lime"])
def test_a_receiver_can_stop_as_soon_as_it_has_started(bench, make):
    start = time.monotonic()
    finish(bench.start(f"rx out --timeout 0.001 --freq 860e6 --soapy {SOAPY}{make}"), 1, 20)
    assert time.monotonic() - start < 4  # a stop that hangs is given up after this long


@pytest.mark.parametrize(
    "words, cause",
    [
        (f"tx --test 1 --soapy {SOAPY}lime", "give --freq and --gain"),
        (f"tx --test 1 --soapy {SOAPY}lime --freq 915e6", "give --gain"),
        (f"measure bicm --snr 9 --gain 9 --soapy {SOAPY}plutosdr", "give --freq"),
        (f"tx --test 1 {TUNED} --soapy {SOAPY}lime", "connect BAND2 and choose it"),
        (f"rx out --soapy {SOAPY}lime", "connect LNAH or LNAW and choose it"),
    ],
)
def test_a_radio_is_never_left_to_guess(bench, words, cause):
    assert cause in refusal(bench.start(words))


def test_a_real_usrp_is_refused_before_it_is_opened(monkeypatch):
    from gnuradio.iterlink.devices import radio, usrp

    monkeypatch.setattr(usrp, "uhd", None)
    with pytest.raises(ValueError, match="give --freq and --gain"):
        usrp.open_sink(radio.radio_from("serial=1", None, None, 1e6, {}), [0])


def in_python(bench, offline, program):
    drivers = os.path.join(os.environ["ITERLINK_BUILD"], "tests/soapy_driver/modules")
    air = {"SOAPY_SDR_PLUGIN_PATH": drivers, "ITERLINK_VIRTUAL_USRP": f"air={bench.folder}/air"}
    words = [*offline, sys.executable, "-c", program]
    printed = subprocess.check_output(words, env=os.environ | air, timeout=60)
    return json.loads(printed.splitlines()[-1])


def test_an_offset_moves_a_limes_oscillator(bench, offline):
    program = f"""
from gnuradio.iterlink.devices import radio, soapy
tuned = radio.radio_from(None, "{SOAPY}lime", 860e6, 1e6, {{"lo_offset": 2e6}})
source = soapy.open_source(tuned, [0])
print([source.get_frequency(0, "RF"), source.get_frequency(0, "BB")])
"""
    assert in_python(bench, offline, program) == [862e6, -2e6]


@pytest.mark.parametrize("make", ["plutosdr", "hackrf"])
def test_an_overflow_counts_once_whether_or_not_the_driver_tells(bench, make):
    receiver = bench.start(f"rx out --json --timeout 5 --soapy {SOAPY}{make}")
    time.sleep(2)
    receiver.send_signal(signal.SIGSTOP)
    time.sleep(1.5)
    receiver.send_signal(signal.SIGCONT)
    assert last_report(receiver, 1)["overflows"] == 1


def test_usrps_of_separate_programs_get_one_time_from_their_pulse(bench, offline):
    program = f"""
import time
from gnuradio import iterlink
from gnuradio.iterlink.devices.uhd_library import uhd
from gnuradio import blocks, gr
source = uhd().usrp_source("{B210}", uhd().stream_args("fc32", channels=[0, 1]))
source.set_time_source("external")
iterlink.prepare_usrps(source)
flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
flowgraph.connect(source, blocks.head(8, 5000), sink)
flowgraph.connect((source, 1), blocks.head(8, 5000), blocks.null_sink(8))
flowgraph.run()
import pmt
(first,) = (sum(pmt.to_python(tag.value)) for tag in sink.tags() if str(tag.key) == "rx_time")
print([source.get_time_last_pps().get_frac_secs(), source.get_time_now().get_real_secs() - first])
"""
    fraction, age = in_python(bench, offline, program)
    assert min(fraction, 1 - fraction) < 1e-5 and 0 < age < 1


@pytest.mark.parametrize("radio", [f"'{B210}', None", f"None, '{SOAPY}plutosdr'"])
def test_the_windows_controls_tune_a_running_radio(bench, offline, radio):
    program = f"""
import json, os
os.environ["QT_QPA_PLATFORM"] = "offscreen"
from gnuradio.iterlink.display.plots import QtWidgets, ReceiverPlots
from gnuradio.iterlink.devices import ports, radio
from gnuradio.iterlink.flowgraphs.piped_flowgraph import PipedFlowgraph
application, chosen = QtWidgets.QApplication([]), radio.radio_from({radio}, 900e6, 1e6, {{}})
source = ports.open_source(PipedFlowgraph(), chosen, [0])
tuner, plots, refusals = ports.Tuner(chosen, source, 1, True), ReceiverPlots(), []
def change(name, value):
    try:
        tuner.change(name, value)
    except ValueError as error:
        refusals.append(str(error))
controls = plots.controls
controls.changed.connect(change)
controls.show_frame(dict(radio=tuner.state(), burst={{}}, packets_held=5, packets_needed=20))
controls.gain.setValue(12)
controls.frequency.setValue(915)
controls.frequency.setValue(9000)
tuned = source.get_frequency(0) if chosen.is_soapy else source.get_center_freq(0)
print(json.dumps([source.get_gain(0), round(tuned, -3), len(refusals), controls.progress.value()]))
"""
    assert in_python(bench, offline, program) == [12, 915e6, 1, 25]
