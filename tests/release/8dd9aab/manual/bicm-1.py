from gnuradio import digital, iterlink

link = iterlink.link("bicm", modulation=digital.constellation_8psk(), code="ra:3")
print(iterlink.sweep(link, ebn0=5, frames=10).points[0]["ber"])
