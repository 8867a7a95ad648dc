# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(itpp REQUIRED IMPORTED_TARGET itpp)

# The tests compare our answers with the same gr-trellis flowgraph that is timed here.
add_library(iterlink-peers STATIC gr_trellis_peer.cc)
target_include_directories(iterlink-peers PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(iterlink-peers PRIVATE gnuradio::gnuradio-blocks gnuradio::gnuradio-trellis)

add_executable(iterlink-bench speeds.cc gr_fec_peer.cc itpp_peer.cc)
target_link_libraries(iterlink-bench PRIVATE iterlink-kit iterlink-registry iterlink-peers PkgConfig::itpp
    gnuradio::gnuradio-fec)
