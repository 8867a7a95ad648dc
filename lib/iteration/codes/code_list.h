// SPDX-License-Identifier: GPL-3.0-or-later
// The table of the codes that the parameter `code` can name. Each line has the fields of
// a code_family. Its parser is a function of the namespace code_families, in one file of
// this folder. code_registry.cc includes this list twice, so it has no include guard.

ITERLINK_CODE("none", uncoded, takes_bits)
ITERLINK_CODE("conv:GENERATORS", feed_forward, of_trellis)
ITERLINK_CODE("rsc:FEEDBACK,FORWARD", recursive, of_trellis)
ITERLINK_CODE("tail-biting:GENERATORS", tail_biting, of_trellis)
ITERLINK_CODE("fsm:FILE", fsm_file, of_trellis)
ITERLINK_CODE("ra:REPEAT", repeat_accumulate, takes_bits | takes_iterations)
ITERLINK_CODE("turbo:FEEDBACK,FORWARD", turbo, of_turbo)
ITERLINK_CODE("turbo:lte", turbo, of_turbo)
ITERLINK_CODE("turbo:ccsds", turbo, of_turbo)
ITERLINK_CODE("nr-ldpc:N,K", nr_word, of_nr)
ITERLINK_CODE("nr-tb:N,K", nr_transport, of_nr)
ITERLINK_CODE("ldpc:N,K", ldpc_of_size, of_ldpc, only_numbers)
ITERLINK_CODE("ldpc:FILE", ldpc_file, of_ldpc)
ITERLINK_CODE("dvb-s2:N,RATE", dvb_s2, of_ldpc)
ITERLINK_CODE("wifi:N,RATE", wifi, of_ldpc)
ITERLINK_CODE("ar4ja:K,RATE", ar4ja, of_ldpc)
ITERLINK_CODE("ccsds-c2", ccsds_c2, of_ldpc)
ITERLINK_CODE("ccsds-tc:N", ccsds_telecommand, of_ldpc)
ITERLINK_CODE("nr-polar:N,K", nr_polar, takes_list)
