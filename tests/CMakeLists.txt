# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(cppunit REQUIRED IMPORTED_TARGET cppunit)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS cpp/*.cc)
add_executable(iterlink-tests ${test_sources})
target_link_libraries(iterlink-tests PRIVATE
    iterlink-kit iterlink-registry PkgConfig::cppunit iterlink-peers)
target_include_directories(iterlink-tests PRIVATE cpp)
target_compile_options(iterlink-tests PRIVATE -O1)
set_target_properties(iterlink-tests PROPERTIES UNITY_BUILD ON)

foreach(instruction_set scalar sse4 avx2 avx512 neon)
    add_test(NAME kit-${instruction_set} COMMAND iterlink-tests)
    set_tests_properties(kit-${instruction_set} PROPERTIES
        ENVIRONMENT ITERLINK_SIMD=${instruction_set} SKIP_RETURN_CODE 77 TIMEOUT 900)
endforeach()

file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS python/test_*.py release/test_*.py)
foreach(path ${python_tests})
    cmake_path(GET path STEM name)
    string(REPLACE "test_" "python-" name ${name})
    add_test(NAME ${name} COMMAND ${PYTHON_EXECUTABLE} -B -m pytest -q ${path})
    set_tests_properties(${name} PROPERTIES TIMEOUT 400 ENVIRONMENT
        "PYTHONPATH=${PROJECT_BINARY_DIR}/python;ITERLINK_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
# The longest start first, so that both cores are busy until the end.
set_tests_properties(python-bursts python-docs python-exit_charts python-experiments
    python-installed python-released_programs python-transfer PROPERTIES COST 60)
# These run against the clock, and should not have to share the cores.
set_tests_properties(python-live_radios python-measure_on_radios python-usrp python-virtual_usrp
    PROPERTIES RUN_SERIAL ON)

# A user's program, which tests/install/use builds against an installation. This is for the lint.
add_library(own-flowgraph OBJECT EXCLUDE_FROM_ALL install/project/own_flowgraph.cc)
target_link_libraries(own-flowgraph PRIVATE gnuradio-iterlink)

add_subdirectory(extensions)
add_subdirectory(soapy_driver)
