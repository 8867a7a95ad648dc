# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(gr-iterlink VERSION 0.2.0 LANGUAGES CXX C)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
option(ITERLINK_TESTS "Build the tests and the benchmark" OFF)
option(ITERLINK_FUZZ "Link the fuzzers, as scripts/fuzz does" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Each source that includes GNU Radio or pybind11 takes seconds to parse, so those
# targets are compiled in batches.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
add_compile_options(-Wall -Wextra)

# GNU Radio's package sets PYTHON_EXECUTABLE to the interpreter that it was built for.
set(ENABLE_TESTING OFF CACHE BOOL "GNU Radio's Boost.Test support, which we do not use")
if(ITERLINK_TESTS)
    # gr-trellis is a peer in the tests and the benchmark. The rest is what it depends on.
    set(peer_components filter analog digital trellis)
endif()
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec fft ${peer_components})
find_package(FFTW3f REQUIRED) # GNU Radio's module, so that FFTW has threads if GNU Radio's has.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(edlib REQUIRED IMPORTED_TARGET edlib-1)
pkg_check_modules(isal REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash>=0.8)
include(GNUInstallDirs)

# The build tree holds a whole package, so build/python on PYTHONPATH is enough to use it.
set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio/iterlink)
set(installed_dir ${GR_PYTHON_DIR}/gnuradio/iterlink)
cmake_path(ABSOLUTE_PATH installed_dir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
    OUTPUT_VARIABLE full_installed_dir)
file(RELATIVE_PATH path_to_library ${full_installed_dir} ${CMAKE_INSTALL_FULL_LIBDIR})

add_subdirectory(lib)
add_subdirectory(python/iterlink)
add_subdirectory(lib/virtual_usrp)
add_subdirectory(apps)
add_subdirectory(tools)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/iterlink
    PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC PATTERN conf.py EXCLUDE)
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)

if(ITERLINK_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
endif()
if(ITERLINK_TESTS OR ITERLINK_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
