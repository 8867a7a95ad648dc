# SPDX-License-Identifier: GPL-3.0-or-later

# Without ITERLINK_FUZZ the harnesses are only objects, which the lint reads.
find_package(pybind11 REQUIRED)
foreach(harness burst_header code_files damaged_bursts kept_packets lt_packets ofdm_header packets
        samples sigmf)
    if(ITERLINK_FUZZ)
        add_executable(fuzz-${harness} ${harness}.cc)
        target_link_options(fuzz-${harness} PRIVATE -fsanitize=fuzzer)
    else()
        add_library(fuzz-${harness} OBJECT EXCLUDE_FROM_ALL ${harness}.cc)
    endif()
    target_link_libraries(fuzz-${harness} PRIVATE iterlink-kit iterlink-registry)
endforeach()
target_link_libraries(fuzz-sigmf PRIVATE pybind11::embed)
