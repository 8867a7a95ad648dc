from gnuradio import iterlink

link = iterlink.link("qostbc", passes=3)
curve = iterlink.sweep(link, snr=range(8, 15, 2), errors=50, by_pass=True, out="fer.csv")
curve.plot("fer.pdf", y="fer_by_pass", limits=True)
