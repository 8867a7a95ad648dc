from gnuradio import iterlink

print(iterlink.qostbc_feedback_bound(14.2)["fer"])
print(iterlink.qostbc_feedback_bound(18.5, puncture="3/4")["ber"])
