# SPDX-License-Identifier: GPL-3.0-or-later
# The library once more, as it would be with one more file and one more line in link_list.h.
set(list_path ${PROJECT_SOURCE_DIR}/lib/links/link_list.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list_path})
file(READ ${list_path} links)
file(CONFIGURE OUTPUT include/links/link_list.h CONTENT "${links}ITERLINK_LINK(turned_qpsk)\n")

add_library(iterlink-seven-links SHARED
    turned_qpsk.cc ${PROJECT_SOURCE_DIR}/lib/links/registry.cc)
target_include_directories(iterlink-seven-links BEFORE PRIVATE
    ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(iterlink-seven-links PRIVATE iterlink-kit iterlink-blocks)
# Under the library's own name, so that LD_LIBRARY_PATH can put it in that one's place.
set_target_properties(iterlink-seven-links PROPERTIES
    OUTPUT_NAME gnuradio-iterlink VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION})
