# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(uhd REQUIRED IMPORTED_TARGET uhd>=4.0)

# UHD loads every file of a folder, so the module has one to itself, inside the Python package.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(iterlink-virtual-usrp MODULE ${sources})
target_include_directories(iterlink-virtual-usrp PRIVATE ..)
target_link_libraries(iterlink-virtual-usrp PRIVATE gnuradio-iterlink PkgConfig::uhd fmt::fmt)
set_target_properties(iterlink-virtual-usrp PROPERTIES UNITY_BUILD ON
    LIBRARY_OUTPUT_DIRECTORY ${package_dir}/uhd_modules
    INSTALL_RPATH "$ORIGIN/../${path_to_library}")
install(TARGETS iterlink-virtual-usrp DESTINATION ${installed_dir}/uhd_modules)
add_dependencies(iterlink_python iterlink-virtual-usrp)
