import numpy as np
from gnuradio import iterlink

code = iterlink.nr_transport_block(20004, 9992, bits_per_symbol=4)
data = np.random.default_rng(1).integers(0, 2, code.data_bits)
decoder = code.decoder()
decided = decoder.decode(4.0 * code.encode(data) - 2) > 0
print(decoder.crc_valid, decoder.iterations_used)
