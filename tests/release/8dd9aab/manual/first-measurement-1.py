from gnuradio import iterlink

measured = iterlink.measure("bicm", ebn0=[1, 2, 3], bursts=3, air={"carrier_offset": 0.02})
ideal = iterlink.sweep(measured.link, ebn0=[1, 2, 3], errors=100)
iterlink.plot({"Simulation": ideal, "Radio receiver": measured}, "both.png")
