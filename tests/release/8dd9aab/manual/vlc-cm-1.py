import numpy as np
from gnuradio import iterlink

symbols = np.frombuffer(b"abracadabra", np.uint8)
code = iterlink.variable_length_code.reversible(np.bincount(symbols))
link = iterlink.vlc_link(codebook=code.codewords, probabilities=code.probabilities)
sender, listener = iterlink.transmitter(link), iterlink.receiver(link, ebn0_db=3)
