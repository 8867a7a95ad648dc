# SPDX-License-Identifier: GPL-3.0-or-later
"""Each limit, in a process with too little memory and time for a late refusal."""

import json
import os
import subprocess

CASES = [
    ("link('lt-dstbc', packets=65537)", "65536"),
    ("link('lt-dstbc', packets=65536, packet_bits=65536)", "16777216"),
    ("link('lt-dstbc', packets=65536, redundancy=100, packet_bits=2)", "16777216"),
    ("link('lt-dstbc', preset='best', packets=65536, redundancy=50, packet_bits=2)", "131072"),
    ("link('lt-dstbc', code='ldpc:131072,400')", "16777216"),
    ("transfer_link(packets=65536, packet_bits=65536, frame_bits=2**22)", "67108864"),
    ("link('bicm', bits=2**24 + 1)", "16777216"),
    ("link('bicm', bits=2**24)", "16777216"),
    ("link('bicm', bits=2**24, code='ra:1000')", "16777216"),
    ("link('bicm', code='ldpc:131072,65536', codewords=129)", "16777216"),
    ("link('bicm', code='ldpc:131073,65536')", "131072"),
    ("link('bicm', code='ldpc:131072,131000')", "120"),
    ("link('bicm', code='ldpc:100,50,2,2000000000')", "100"),
    ("link('bicm', code='conv:4001,7777')", "1024"),
    ("link('bicm', code='rsc:17777777777,1')", "1024"),
    ("link('vlc-cm', polynomials='4001,2')", "1024"),
    ("link('vlc-cm', points=2**24)", "524288"),
    ("link('vlc-cm', codebook='huffman', probabilities=[1 / 257] * 257)", "256"),
    ("link('pnc', bits=2**24)", "1048576"),
    ("air_link('pnc', bits=2**20)", "burst"),
    ("air_link('bicm', code='ldpc:131072,65536', codewords=128)", "burst"),
    ("air_link('bicm', code='ra:1000', bits=16000)", "burst"),
    ("sweep(link('bicm'), ebn0=(n / 1e11 for n in range(10**12)))", "10000"),
    ("sweep(link('bicm'), ebn0=range(200), vary={'bits': range(1, 200)})", "10000"),
    ("interleaver.random(2**30)", "16777216"),
    ("parity_matrix.progressive_edge_growth(2**30, 100)", "131072"),
    ("parity_matrix.read_alist('huge')", "131072"),
    ("trellis.read_fsm('huge_fsm')", "1024"),
    ("trellis_code(trellis.rsc(7, 5), 2**24)", "16777216"),
    ("repetition_code(2**24, 1024)", "16777216"),
    ("repeat_accumulate_code(2**24, 4)", "16777216"),
    ("tcm_code([11, 2], 2**30)", "4194304"),
    ("vlc_frame(variable_length_code.standard(), 2**30)", "16777216"),
    ("packet_format(2**20, 2**20, selector_type.crc)", "16777216"),
    ("lt_encoder(sender_config(2**16, 2**16, 0))", "67108864"),
    ("modulator(constellation.named('qpsk'), 2**30)", "16777216"),
    ("soft_demapper(space_time_code(constellation.named('qpsk')), 2**30)", "16777216"),
    ("radio_channel(impairments(delay=1e12), 1)", "delay"),
]

SCRIPT = """
import json, resource, sys
from gnuradio import iterlink

size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 60 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
for case in sys.argv[1:]:
    try:
        eval(case, vars(iterlink))
        print(json.dumps("accepted"), flush=True)
    except (ValueError, MemoryError) as error:
        print(json.dumps(repr(error)), flush=True)
"""


def test_values_past_a_limit_are_refused_before_the_work_with_the_limit(command, tmp_path):
    (tmp_path / "huge").write_text("2000000000 1000000000\n3 6\n")
    (tmp_path / "huge_fsm").write_text("2 2000000000 4\n")
    done = subprocess.run(
        [command.python, "-c", SCRIPT, *(case for case, _ in CASES)],
        cwd=tmp_path, capture_output=True, text=True, env=os.environ,
    )
    said = list(map(json.loads, done.stdout.splitlines()))
    assert [(case, text) for (case, limit), text in zip(CASES, said) if limit not in text] == []
    assert len(said) == len(CASES), (CASES[len(said)], done.stderr)
