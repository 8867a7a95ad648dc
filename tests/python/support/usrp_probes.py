# SPDX-License-Identifier: GPL-3.0-or-later
"""Asks the virtual USRP, through bare gr-uhd, what UHD's source says that a real one does.

Run as a program without a network, it prints each probe's answer as JSON.
"""

import json
import time

import numpy as np
import pmt
from gnuradio import blocks, gr
from gnuradio.iterlink.devices.uhd_library import uhd as load

uhd = load()
RATE = 500e3


def device(kind, arguments, channels=1, rate=RATE):
    stream = uhd.stream_args("fc32", channels=list(range(channels)))
    tag = ["burst_len"] if kind == "sink" else []
    block = getattr(uhd, f"usrp_{kind}")(f"type=virtual,{arguments}", stream, *tag)
    block.set_log_level("off")
    block.set_samp_rate(rate)
    for port in range(channels):
        block.set_center_freq(1e9, port)
        block.set_normalized_gain(0.5, port)
    return block


def now(block, board=0):
    return block.get_time_now(board).get_real_secs()


def failure(action):
    try:
        action()
    except RuntimeError as error:
        return str(error)


def time_after_streamer(arguments):
    sink = device("sink", arguments, 2, 1e6)
    sink.set_time_now(uhd.time_spec(1000.0), 0)
    before = sink.get_clock_rate()
    sink.start()
    return before / 1e6, sink.get_clock_rate() / 1e6, round(now(sink), -1)


def two_one_ways():
    arguments = "model=b210,master_clock_rate=16e6"
    sink, source = device("sink", arguments, 2), device("source", arguments)
    sink.start()
    return failure(source.start)


def two_boards():
    sink = device("sink", "model=x310,addr0=a,addr1=b")
    sink.set_time_now(uhd.time_spec(1000.0), 0)
    return [round(now(sink, board), -1) for board in (0, 1)]


def lock(arguments):
    sink = device("sink", arguments)
    sink.set_clock_source("external", 0)
    return sink.get_mboard_sensor("ref_locked", 0).to_bool()


def burst(sink, samples, due, channels=1):
    """A started flowgraph that sends a constant, and the store of the sink's messages."""
    tags = [("burst_len", pmt.from_long(samples))]
    if due is not None:
        time_ = pmt.make_tuple(pmt.from_uint64(int(due)), pmt.from_double(due % 1))
        tags.append(("tx_time", time_))
    tags = [gr.tag_utils.python_to_tag((0, pmt.intern(k), v, pmt.PMT_F)) for k, v in tags]
    flowgraph, store = gr.top_block(), blocks.message_debug()
    source = blocks.vector_source_c(np.full(samples, 0.4, np.complex64), False, 1, tags)
    for port in range(channels):
        flowgraph.connect(source, (sink, port))
    store.message_port_register_in(pmt.intern("queue"))
    flowgraph.msg_connect(sink, "async_msgs", store, "queue")
    flowgraph.start()
    return flowgraph, store


def late_packets():
    sink = device("sink", "model=b210,master_clock_rate=16e6", 2)
    sink.set_time_now(uhd.time_spec(100.0), 0)
    flowgraph, store = burst(sink, 8160, 50.0, 2)
    time.sleep(0.5)
    flowgraph.wait()
    port = pmt.intern("queue")
    texts = [pmt.write_string(store.delete_head_nowait(port)) for _ in range(store.nmsgs(port))]
    return sum("time_error" in text for text in texts)


def samples_taken_ahead():
    sink = device("sink", "model=b210")
    flowgraph, _ = burst(sink, 100000, now(sink) + 1.3)
    time.sleep(1.2)
    taken = sink.nitems_read(0)
    flowgraph.wait()
    return taken


def heard(listener="model=b210,serial=R,ppm=0", sender="model=b210,serial=S,ppm=0", **settings):
    """The frequency in Hz and the power in dB of the strongest line, and the noise in dB."""
    sink = device("sink", f"{sender},num_send_frames=512,num_recv_frames=512")
    source = device("source", f"{listener},num_send_frames=512,num_recv_frames=512")
    sink.set_gain(settings.get("tx_gain", 45), 0)
    source.set_gain(settings.get("rx_gain", 38), 0)
    source.set_center_freq(uhd.tune_request(1e9 + settings.get("offset", 0), 1e6), 0)
    source.set_antenna(settings.get("antenna", "RX2"), 0)
    flowgraph, _ = burst(sink, 150000, None)
    flowgraph.wait()
    time.sleep(0.02)
    listening, head, kept = gr.top_block(), blocks.head(8, 20000), blocks.vector_sink_c()
    listening.connect(source, head, kept)
    listening.run()
    samples = np.array(kept.data())[-16384:]
    powers = abs(np.fft.fft(samples * np.hanning(len(samples)))) ** 2 / (0.375 * len(samples) ** 2)
    peak = int(powers.argmax())
    line = np.roll(powers, 3 - peak)[:7].sum()
    noise = np.median(powers) / np.log(2) * len(samples)
    return np.fft.fftfreq(len(samples), 1 / RATE)[peak], *(10 * np.log10([line, noise]))


OWN = "model=b210,serial=S,ppm=0"
PROBES = {
    "automatic clock": lambda: time_after_streamer("model=b210"),
    "fixed clock": lambda: time_after_streamer("model=b210,master_clock_rate=16e6"),
    "too fast": lambda: failure(device("sink", "model=b210", 2, 40e6).start),
    "two one ways": two_one_ways,
    "two boards": two_boards,
    "locks": lambda: [lock("model=b210"), lock("model=b210,reference=none")],
    "late packets": late_packets,
    "taken ahead": samples_taken_ahead,
    "usual": heard,
    "louder": lambda: heard(tx_gain=51),
    "less gain": lambda: heard(rx_gain=0),
    "detuned": lambda: heard(offset=100e3),
    "elsewhere": lambda: heard(offset=400e3),
    "fast oscillator": lambda: heard(sender="model=b210,serial=S,ppm=2"),
    "own": lambda: heard(OWN),
    "own port": lambda: heard(OWN, antenna="TX/RX"),
}

if __name__ == "__main__":
    print(json.dumps({name: probe() for name, probe in PROBES.items()}))
