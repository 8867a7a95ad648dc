import numpy as np
from gnuradio import iterlink

link = iterlink.air_link("sp-mlc", waveform="ofdm")
samples = iterlink.encode_bursts(link, [b"hello" * 100]).sum(axis=0)
noise = np.random.default_rng(0).normal(0, 0.15, (len(samples), 2)) @ [1, 1j]
(burst,) = iterlink.decode_bursts(samples + noise)
print(abs(burst.llrs_by_pass).mean(axis=(1, 2)), [valid for _, valid in burst.packets])
