from gnuradio import iterlink

room = iterlink.multipath_profile.measured([[1, 0, 0.5j], [0.3, 1, 0]], tap_rate=20e6)
link = iterlink.link("sp-mlc", channel="multipath", profile=room, sample_rate=20e6)
print(iterlink.sweep(link, ebn0=4, frames=50).points[0]["fer"])

block = iterlink.multipath("tdl-c", 20e6, doppler_hz=5, tx_antennas=2)
air = iterlink.impairments(profile="eva", sample_rate=10e6, doppler_hz=70, snr_db=20)
