# SPDX-License-Identifier: GPL-3.0-or-later
"""A text chat between two USRPs. Each line that you type is one PDU.

    python3 chat.py --tx-freq 2.45e9 --rx-freq 2.48e9 --usrp serial=FIRST
    python3 chat.py --tx-freq 2.48e9 --rx-freq 2.45e9 --usrp serial=SECOND

For the virtual USRP, set UHD_MODULE_PATH as `iterlink info` shows.
"""

import argparse
import sys
import time

import pmt
from gnuradio import gr, iterlink, uhd

RATE = 500e3


class Printer(gr.basic_block):
    def __init__(self) -> None:
        super().__init__("printer", None, None)
        self.message_port_register_in(pmt.intern("pdus"))
        self.set_msg_handler(pmt.intern("pdus"), self.show)

    def show(self, pdu: pmt.pmt_base) -> None:
        snr_db = pmt.to_python(pmt.car(pdu))["snr_db"]
        text = bytes(pmt.u8vector_elements(pmt.cdr(pdu))).decode(errors="replace")
        # Anyone can send, so nothing may reach the terminal as a control sequence.
        shown = "".join(letter if letter.isprintable() else "?" for letter in text)
        print(f"[{snr_db:.0f} dB] {shown}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--usrp", default="type=virtual,model=b210", metavar="ARGS")
    parser.add_argument("--tx-freq", type=float, required=True, metavar="HZ")
    parser.add_argument("--rx-freq", type=float, required=True, metavar="HZ")
    parser.add_argument("--gain", type=float, default=0.5, help="from 0 to 1 (default 0.5)")
    arguments = parser.parse_args()

    stream = uhd.stream_args("fc32", channels=[0])
    sink = uhd.usrp_sink(arguments.usrp, stream, "burst_len")
    source = uhd.usrp_source(arguments.usrp, stream)
    source.set_min_output_buffer(0, 1 << 20)
    for radio, frequency in ((sink, arguments.tx_freq), (source, arguments.rx_freq)):
        radio.set_samp_rate(RATE)
        radio.set_center_freq(frequency)
        radio.set_normalized_gain(arguments.gain)

    link = iterlink.air_link("bicm", waveform="ofdm", code="nr-ldpc:1200,400")
    sender, receiver, printer = iterlink.pdu_transmitter(link), iterlink.pdu_receiver(), Printer()
    flowgraph = gr.top_block()
    flowgraph.connect(sender, sink)
    flowgraph.connect(source, receiver)
    flowgraph.msg_connect(receiver, "pdus", printer, "pdus")
    flowgraph.start()
    print("Type a line, or Ctrl-D to leave.", file=sys.stderr, flush=True)
    try:
        for line in sys.stdin.buffer:
            data = list(line.rstrip(b"\r\n"))
            pdu = pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(data), data))
            sender.to_basic_block()._post(pmt.intern("pdus"), pdu)
        time.sleep(0.5)  # for the last line to leave
    finally:
        flowgraph.stop()
        flowgraph.wait()


if __name__ == "__main__":
    main()
