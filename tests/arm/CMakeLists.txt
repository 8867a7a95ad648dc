# SPDX-License-Identifier: GPL-3.0-or-later
# The layers that need no GNU Radio, and their tests, for scripts/test-arm.
cmake_minimum_required(VERSION 3.20)
project(iterlink-arm LANGUAGES CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(layers util simd coding modulation channel iteration simulation links)
list(TRANSFORM layers REPLACE ".+" "${root}/lib/\\0/*.cc")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layers}
    ${root}/lib/transport/packet_*.cc ${root}/lib/transport/relay_format.cc
    ${root}/lib/waveform/ofdm/grid.cc)
file(GLOB_RECURSE tests CONFIGURE_DEPENDS ${root}/tests/cpp/*.cc)
list(FILTER sources EXCLUDE REGEX "/impairment[a-z_]*.cc$")
list(FILTER tests EXCLUDE REGEX "/(arq|burst|file_framing|gr_trellis|tunnel|waveform)_test.cc$")

add_executable(iterlink-tests ${sources} ${tests})
target_include_directories(iterlink-tests PRIVATE ${root}/lib ${root}/include ${root}/tests/cpp)
target_compile_features(iterlink-tests PRIVATE cxx_std_20)
include(${root}/cmake/kit-options.cmake)
set_kit_options(iterlink-tests)
target_link_directories(iterlink-tests PRIVATE ${LIBRARIES})
target_link_libraries(iterlink-tests PRIVATE cppunit edlib fmt hwy xxhash)
