# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(released-program LANGUAGES CXX C)

find_package(gnuradio-iterlink 0.1 REQUIRED)
add_executable(program program.cc)
target_link_libraries(program PRIVATE gnuradio::gnuradio-iterlink gnuradio::gnuradio-blocks)
