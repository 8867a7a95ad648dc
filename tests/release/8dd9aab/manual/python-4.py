import numpy as np
from gnuradio import iterlink

code = iterlink.trellis_code(iterlink.trellis.rsc(0o35, 0o23), 996)
order = iterlink.interleaver.random(code.coded_bits)
points = iterlink.constellation.sphere_packing("anti-gray")
signal = iterlink.space_time_code(points, iterlink.space_time_scheme.alamouti)
channel = iterlink.fading_config(iterlink.fading_model.rayleigh, tx_antennas=2, hold=2)

data = np.random.default_rng(1).integers(0, 2, code.data_bits)
received, coefficients = channel.apply(signal.modulate(order.interleave(code.encode(data))), 6, seed=1)
observations = signal.detect(received, coefficients, snr_db=6)

loop = iterlink.iteration_loop(signal.demapper(code.coded_bits), order, code.decoder(), passes=9)
llrs = loop.decode(coded_prior=observations)
assert np.array_equal(llrs > 0, data)
