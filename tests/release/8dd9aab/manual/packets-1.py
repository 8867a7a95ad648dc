from gnuradio import iterlink

link = iterlink.air_link("sp-mlc", waveform="ofdm")
samples = iterlink.encode_bursts(link, [b"hello", b"world"])  # [antenna, sample]
for burst in iterlink.decode_bursts(samples.sum(axis=0)):  # [sample] or [antenna, sample]
    print(burst.pdus, burst.snr_db, burst.symbols.shape, burst.channel.shape, burst.llrs.shape)
