from gnuradio import iterlink

link = iterlink.link("lt-dstbc")
iterlink.exit_chart(link, ebn0=6.7).plot("exit.svg")
print(iterlink.predicted_threshold(link), iterlink.capacity_limit(link))
print(iterlink.capacity(link, ebn0=6.7).levels)
