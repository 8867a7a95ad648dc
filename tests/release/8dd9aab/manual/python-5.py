import numpy as np
from gnuradio import iterlink

code = iterlink.interleaved_code(iterlink.lte_turbo_code(512))
signal = iterlink.space_time_code(iterlink.constellation.named("qpsk"))
channel = iterlink.fading_config(iterlink.fading_model.rayleigh)

data = np.random.default_rng(1).integers(0, 2, (200, code.data_bits))
received, coefficients = channel.apply(signal.modulate(code.encode(data)), snr_db=1.5)
llrs = code.receiver(signal).decode(signal.detect(received, coefficients, snr_db=1.5))
print("Frame error rate:", np.any((llrs > 0) != data, axis=-1).mean())
