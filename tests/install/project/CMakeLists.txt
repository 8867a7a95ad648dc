# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(own-flowgraph LANGUAGES CXX C)

find_package(gnuradio-iterlink 0.2 REQUIRED)
add_executable(own_flowgraph own_flowgraph.cc)
target_link_libraries(own_flowgraph PRIVATE gnuradio::gnuradio-iterlink gnuradio::gnuradio-blocks)
