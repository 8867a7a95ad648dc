# SPDX-License-Identifier: GPL-3.0-or-later
# The library once more, as it would be with a further link, detector and code. Each is one file
# and one line in a table.
function(extend table line)
    set(path ${PROJECT_SOURCE_DIR}/lib/${table})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} lines)
    file(CONFIGURE OUTPUT include/${table} CONTENT "${lines}${line}\n")
endfunction()
extend(links/link_list.h [[ITERLINK_LINK(turned_qpsk)]])
extend(detection/detector_list.h [[ITERLINK_DETECTOR("max-log", "none", max_log_demapper)]])
extend(iteration/codes/code_list.h [[ITERLINK_CODE("hamming", hamming, takes_bits)]])

get_target_property(tables iterlink-registry SOURCES)
list(TRANSFORM tables PREPEND ${PROJECT_SOURCE_DIR}/lib/)
add_library(iterlink-extended SHARED turned_qpsk.cc max_log_demapper.cc hamming.cc ${tables})
target_include_directories(iterlink-extended BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(iterlink-extended PRIVATE iterlink-kit iterlink-blocks)
# Under the library's own name, so that LD_LIBRARY_PATH can put it in that one's place.
set_target_properties(iterlink-extended PROPERTIES
    OUTPUT_NAME gnuradio-iterlink VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION})
