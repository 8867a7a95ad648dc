from gnuradio import iterlink

link = iterlink.link("bicm", code="ldpc:1000,500")
iterations = iterlink.sweep(link, ebn0=2, frames=200, vary={"code_iterations": [2, 5, 20]})
print(iterlink.find_ebn0(link, fer=0.1, start=2).ebn0_db)

frame = iterlink.replay(link, iterations.points[2]["first_failed_frame"], ebn0=2)
print(frame.errors_by_pass, frame.llrs.shape)
