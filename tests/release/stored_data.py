# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a sample of everything that users store with a release: recordings and results."""

import json

import numpy as np
import stations
from conftest import Command
from gnuradio import iterlink
from pinned import load

LINKS = [link.name for link in iterlink.link_types()]
WAVEFORMS = "single-carrier", "ofdm"
# Equal gains would make the quasi-orthogonal code's channel singular.
GAINS = np.array([1, 0.8j, 0.6 + 0.6j, 0.4 - 0.7j])
# Each link has two levels, at which some frames fail, and a parameter to vary.
SWEEPS = {
    "lt-dstbc": "--ebn0 5:7:2 --set packets=200 --vary selector llr crc",
    "bicm": "--ebn0 1:3:2 --vary modulation qpsk 16qam --vary passes 1 2",
    "qostbc": "--snr 6:12:6 --vary rotation 0 0.5",
    "sp-mlc": "--ebn0 2:5:3 --vary scheme equal unequal",
    "vlc-cm": "--ebn0 0:3:3 --vary iq false true",
    "pnc": "--snr 0:2:2 --vary labelling gray anti-gray",
}
MEASUREMENTS = {
    "bicm.csv": "bicm --ebn0 2:4:2 --set burst_symbols=4000 --air carrier_offset=0.02",
    "sp-mlc.json": "sp-mlc --snr 8:10:2 --set burst_symbols=4000 --set waveform=ofdm",
}
SENT = np.random.default_rng(0).bytes(1200)
PDUS = [b"", b"hello", SENT]
FITTED = {"code": "nr-ldpc:1024,512", "modulation": "16qam"}


def options(settings):
    return [f"--set={name}={value}" for name, value in settings.items()]


def write_ci8(path, samples):
    parts = np.pad(samples, 200).astype(np.complex64).view(np.float32)
    np.round(parts * 100 / abs(parts).max()).astype(np.int8).tofile(path)


def record(path, scratch, *words, samples=None):
    """What one antenna would hear of `tx`, in 8 bits. That keeps a release's samples small."""
    report = Command().json("tx", *words, "--to", scratch / "sent")
    sent = np.fromfile(scratch / "sent.sigmf-data", np.complex64).reshape(-1, report["antennas"])
    sent = sent[:samples]
    write_ci8(f"{path}.sigmf-data", sent @ GAINS[: report["antennas"]])
    meta = load(scratch / "sent.sigmf-meta")
    meta["global"] |= {"core:datatype": "ci8", "core:num_channels": 1}
    meta["annotations"][0]["core:sample_count"] = len(sent) + 400
    path.with_name(f"{path.name}.sigmf-meta").write_text(json.dumps(meta, indent=2) + "\n")


def files(folder, scratch):
    """Each link's first burst holds the whole file. One more recording has several blocks."""
    (folder / "sent.bin").write_bytes(SENT)
    for name in LINKS:
        settings = {"waveform": "ofdm", "burst_symbols": 32768}
        if name == "lt-dstbc":
            settings["frame_bits"] = 32768
        words = folder / "sent.bin", "--link", name, "--rounds", 1, *options(settings)
        samples = iterlink.air_link(name, **settings).burst_samples
        record(folder / name, scratch, *words, samples=samples)
    small = {"packets": 8, "packet_bits": 512, "modulation": "64qam", "burst_symbols": 1500}
    words = folder / "sent.bin", "--link", "bicm", "--rounds", 1, *options(small)
    record(folder / "blocks", scratch, *words)


def packets(folder, scratch):
    (folder / "sent.bin").write_bytes(SENT)
    for waveform in WAVEFORMS:
        settings = FITTED | {"waveform": waveform, "burst_symbols": 2000}
        link = "--link", "bicm", *options(settings)
        record(folder / f"stream-{waveform}", scratch, folder / "sent.bin", "--stream", *link)
        record(folder / f"test-{waveform}", scratch, "--test", 2, *link)
        (samples,) = iterlink.encode_bursts(iterlink.air_link("bicm", **settings), PDUS)
        write_ci8(folder / f"pdus-{waveform}.ci8", samples)
    first, second = iterlink.tunnel(1e6), iterlink.tunnel(1e6)
    answer = stations.tunnel(second, stations.tunnel(first)[0])[0]
    write_ci8(folder / "tunnel.ci8", stations.tunnel(first, answer, [SENT[:100]])[0])


def relay(folder):
    link, uplinks = iterlink.two_way_link(), []
    for second, name in enumerate(("first.bin", "second.bin")):
        packets = np.random.default_rng(second).bytes(link.burst_frames * link.packet_bytes)
        (folder / name).write_bytes(packets)
        uplinks.append(stations.node(link, bool(second), packets)[0])
    # The first uplink depends on how soon the packets arrive, so a later one is kept.
    both = sum(each[: len(stations.SILENCE)] for each in uplinks)
    loud = np.flatnonzero(both)
    burst = np.split(loud, np.flatnonzero(np.diff(loud) > 10_000) + 1)[2]
    write_ci8(folder / "uplink.ci8", both[burst[0]:burst[-1] + 1])
    broadcast, at_relay = stations.relay(link, stations.read_ci8(folder / "uplink.ci8"))
    write_ci8(folder / "broadcast.ci8", broadcast)
    at_node = stations.node(link, True, packets, broadcast)[2]
    return {"relay_station": at_relay, "node_station": at_node}


def sweeps(folder):
    """Each link has a plain sweep at its defaults, and one with --vary and --by-pass."""
    lines = {}
    for number, name in enumerate(LINKS):
        plain, varied = ("csv", "json") if number % 2 else ("json", "csv")
        levels = " ".join(SWEEPS[name].split()[:2])
        lines[f"{name}.{plain}"] = f"{name} {levels}"
        lines[f"{name}.{varied}"] = f"{name} {SWEEPS[name]} --by-pass --seed 7"
    for file, line in lines.items():
        Command().json("sweep", *line.split(), "--frames", 2, "--out", folder / file)
    return lines


def measurements(folder):
    for file, line in MEASUREMENTS.items():
        Command().json("measure", *line.split(), "--bursts", 2, "--out", folder / file)
    return MEASUREMENTS


def sounding(path, scratch):
    """A room with one echo, of half the amplitude and 5 samples late."""
    settings = options({"waveform": "ofdm", "burst_symbols": 2000})
    Command().json("tx", "--test", 4, "--link", "bicm", *settings, "--to", scratch / "test")
    sent = np.fromfile(scratch / "test.sigmf-data", np.complex64)
    write_ci8(scratch / "room.ci8", np.convolve(sent, [1, 0, 0, 0, 0, 0.5]))
    words = "rx", "--test", "--from", scratch / "room.ci8", "--rate", "1e6", "--sound", path
    assert Command().run(*words).returncode == 0
