# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs that only their length makes telling. scripts/soak runs them."""

import filecmp
import json
import os
import random
import subprocess
import time
from collections import Counter

import pmt
from gnuradio import blocks, gr, iterlink
from gnuradio.iterlink.flowgraphs.ready_blocks import connect_all

QUEUE = pmt.intern("queue")


def random_file(path, megabytes):
    with path.open("wb") as file:
        for megabyte in range(megabytes):
            file.write(random.Random(megabyte).randbytes(10**6))
    return path


def test_time_is_linear_and_memory_flat_up_to_a_gigabyte(command, tmp_path):
    costs = []
    for megabytes in (10, 1000):
        source, target = random_file(tmp_path / "source", megabytes), tmp_path / "target"
        before = os.times()
        peak = command.peak_megabytes("transfer", source, target)
        seconds = sum(os.times()[2:4]) - sum(before[2:4])
        assert filecmp.cmp(source, target, shallow=False)
        print(f"{megabytes} MB: {seconds / megabytes:.2f} s of CPU a megabyte, {peak:.0f} MB")
        costs.append((seconds / megabytes, peak))
        source.unlink(), target.unlink()
    assert costs[1][0] < 1.5 * costs[0][0] and costs[1][1] < 1.25 * costs[0][1]


def resident_megabytes(process):
    with open(f"/proc/{process.pid}/statm") as pages:
        return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def test_rx_lasts_twenty_minutes_of_overflows(command, offline, tmp_path):
    """The file is too long to end, so all of its packets stay on the disk."""
    source, heard = random_file(tmp_path / "source", 100), tmp_path / "heard"
    air = f"air={tmp_path}/air,snr_db=10,doppler=0.01,carrier_offset=0.02,overflow_every=3000000"
    options = {"env": os.environ | {"ITERLINK_VIRTUAL_USRP": air}, "stderr": subprocess.PIPE}
    words, usrp = [*offline, command.path], ["--usrp", "type=virtual", "--rate", "500e3"]
    with heard.open("wb") as out:
        listening = "rx", tmp_path / "out", "--json", "--timeout", "1200"
        receiver = subprocess.Popen([*words, *listening, *usrp], stdout=out, **options)
    sender = subprocess.Popen([*words, "tx", source, *usrp], **options)
    memory = []
    try:
        while receiver.poll() is None:
            memory.append(resident_megabytes(receiver))
            time.sleep(10)
    finally:
        sender.kill(), receiver.kill()
    error = receiver.stderr.read().decode().splitlines()[-1]
    early, late = max(memory[12:36]), max(memory[-36:])
    report = json.loads(heard.read_text().splitlines()[-1])
    print(f"{report['packets_held']} packets; {early:.0f} MB early, {late:.0f} MB late; {error}")
    assert receiver.returncode == 1 and "overflowed" in error and len(memory) >= 119
    assert report["packets_held"] == report["packets_kept"] > 20000
    assert late < early + 10


def send_once(link, ebn0_db, file, seed):
    sender, listener = iterlink.transmitter(link), iterlink.receiver(link, ebn0_db, threads=1)
    channel = iterlink.link_channel(link, ebn0_db, seed)
    flowgraph, sink, stats = gr.top_block(), blocks.vector_sink_b(), blocks.message_debug()
    flowgraph.connect(blocks.vector_source_b(list(file)), sender)
    connect_all(flowgraph, sender, channel)
    connect_all(flowgraph, channel, listener)
    flowgraph.connect(listener, sink)
    stats.message_port_register_in(QUEUE)
    flowgraph.msg_connect(listener, "stats", stats, "queue")
    flowgraph.run()
    news = {}
    while stats.nmsgs(QUEUE):
        if pmt.dict_has_key(message := stats.delete_head_nowait(QUEUE), pmt.intern("whole")):
            news = pmt.to_python(message)
    return bytes(sink.data()), news


# All but the first let wrong packets past the selector.
CARELESS = {"selector": "llr", "min_llr": 0, "packet_bits": 512}
CLIFFS = [
    ("lt-dstbc", 4.7, {"packet_bits": 512, "frame_bits": 4000}),
    ("lt-dstbc", 4.6, CARELESS | {"frame_bits": 4000}),
    ("lt-dstbc", 6.8, CARELESS | {"frame_bits": 4000, "preset": "paper"}),
    ("bicm", 2.8, CARELESS),
    ("qostbc", 7.0, CARELESS),
    ("sp-mlc", 3.4, CARELESS),
    ("vlc-cm", 1.8, CARELESS),
    ("pnc", 1.2, CARELESS),
]


def test_no_wrong_file_comes_of_ten_thousand_transfers_near_the_cliff():
    for name, ebn0_db, settings in CLIFFS:
        link, counts = iterlink.transfer_link(name, acknowledged=False, **settings), Counter()
        for seed in range(1250):
            file = random.Random(seed).randbytes(1 + seed % 900)
            received, news = send_once(link, ebn0_db, file, seed)
            assert received == (file if news.get("whole") else b"")
            counts["whole" if received else "lost"] += 1
            counts["spoiled on the way"] += news.get("hash_failures", 0) > 0
        print(name, settings, dict(counts))
        assert counts["whole"] and counts["lost"]
