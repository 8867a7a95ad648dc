from gnuradio import fec, iterlink

code = iterlink.lte_turbo_code(1024, 2048)
encoder = fec.extended_encoder(iterlink.fec_encoder(code), threading=None, puncpat="11")
decoder = fec.extended_decoder(iterlink.fec_decoder(code, sigma=0.7), threading=None)
