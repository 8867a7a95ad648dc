from pathlib import Path
from gnuradio import iterlink

code = iterlink.interleaved_code(iterlink.trellis_code(iterlink.trellis.convolutional([0o15, 0o17]), 477))
signal = iterlink.space_time_code(iterlink.constellation.named("8psk", "set-partition"))
link = iterlink.air_link.composed("mine", code, signal, passes=5, burst_symbols=8000)

Path("letter.txt").write_text("Hello")
iterlink.send_file("letter.txt", link, to="bursts")
assert iterlink.receive_file("copy.txt", recording="bursts", links=[link]).whole
