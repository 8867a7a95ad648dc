# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws each paper's link twice: in an ideal simulation, and through two virtual USRPs."""

import argparse
import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from gnuradio import iterlink

B210, N310 = "type=virtual,model=b210", "type=virtual,model=n310"
# With half its range of gain, a virtual USRP is received at an SNR of 20 dB.
GAIN_FOR_0_DB = {B210: 89.75 / 2 - 20, N310: 65 / 2 - 20}
FRONT_END = "phase_noise=0.003,dc_offset=0.2,iq_gain_db=0.3,iq_phase=0.03,bits=12"


class Paper(NamedTuple):
    parameters: dict[str, Any]
    snr_db: tuple[float, float]
    doppler: float = 0  # in cycles a symbol
    block_slots: int = 1  # a sweep counts a coherent link's Doppler shift in blocks
    transmitter: str = B210


PAPERS = {
    "lt-dstbc": Paper({"preset": "paper"}, (5.5, 7.5), 0.01),
    "vlc-cm": Paper({}, (0, 1.25)),
    "pnc": Paper({"labelling": "anti-gray", "decoder": "xor"}, (0.5, 1.75)),
    "qostbc": Paper({}, (8, 11.75), 0.002, 4, N310),
    "sp-mlc": Paper({}, (2.5, 5), 0.01, 2),
}


def draw(name: str, paper: Paper, folder: Path, bursts: int) -> None:
    os.environ["ITERLINK_VIRTUAL_USRP"] = f"doppler={paper.doppler},{FRONT_END}"
    fading = {"channel": "clarke", "doppler": paper.doppler * paper.block_slots}
    measured = iterlink.measure(
        name,
        parameters=paper.parameters,
        usrp=(f"{paper.transmitter},serial=SENDER", f"{B210},serial=RECEIVER"),
        gains=np.linspace(*paper.snr_db, 6) + GAIN_FOR_0_DB[paper.transmitter],
        bursts=bursts,
        ideal=fading if paper.doppler else {},
    )
    levels = np.linspace(paper.snr_db[0] - 0.25, paper.snr_db[1], 9)
    bits = max(point["bits"] for point in measured.points)
    simulated = iterlink.sweep(measured.link, snr=levels, errors=300, bits=bits)
    curves = {f"{name}, ideal simulation": simulated, f"{name}, virtual USRP": measured}
    iterlink.plot(curves, folder / f"{name}.png", x="ebn0_db", y="ber", limits=True)
    for point in measured.points:
        print(name, *(point[field] for field in ("ebn0_db", "ber", "lost_bursts")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the figures")
    parser.add_argument("--link", choices=PAPERS, help="only this paper's")
    parser.add_argument("--bursts", type=int, default=30, help="a point (default %(default)s)")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name in [arguments.link] if arguments.link else PAPERS:
        draw(name, PAPERS[name], arguments.folder, arguments.bursts)


if __name__ == "__main__":
    main()
