# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(soapy REQUIRED IMPORTED_TARGET SoapySDR)

# SoapySDR loads every module in the folder that SOAPY_SDR_PLUGIN_PATH names.
add_library(iterlink-soapy-driver MODULE virtual_radio.cc)
target_include_directories(iterlink-soapy-driver PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(iterlink-soapy-driver PRIVATE gnuradio-iterlink PkgConfig::soapy)
set_target_properties(iterlink-soapy-driver PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules)
