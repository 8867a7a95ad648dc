import numpy as np
from gnuradio import iterlink

random = np.random.default_rng(1)
data, soft_buffer = random.integers(0, 2, 2000), None
for version in (0, 2):
    code = iterlink.nr_ldpc_code(3000, 2000, redundancy_versions=version)
    llrs = random.normal(1.8 * (2.0 * code.encode(data) - 1), np.sqrt(3.6))
    soft_buffer = code.combine(llrs, soft_buffer)
    decoder = code.mother.decoder()
    decided = decoder.decode(soft_buffer) > 0
    print(version, decoder.parity_valid)
