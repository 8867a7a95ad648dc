from gnuradio import blocks, gr, iterlink

link = iterlink.transfer_link("lt-dstbc", passes=12)
sender = iterlink.transmitter(link)
channel = iterlink.link_channel(link, ebn0_db=5)
listener = iterlink.receiver(link)
sink = blocks.vector_sink_b()

flowgraph = gr.top_block()
flowgraph.connect(blocks.vector_source_b(list(b"hello")), sender)
for antenna in (0, 1):
    flowgraph.connect((sender, antenna), (channel, antenna))
flowgraph.connect(channel, listener, sink)
flowgraph.msg_connect(listener, "ack", sender, "ack")
flowgraph.run()
assert bytes(sink.data()) == b"hello"
