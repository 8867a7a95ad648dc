# SPDX-License-Identifier: GPL-3.0-or-later

# The kit is everything but the blocks and UHD's module. Tests link it directly, to reach its
# private parts. The tables of links, codes and detectors stand apart, so that a test can link
# longer ones.
set(table_sources links/registry.cc iteration/codes/code_registry.cc detection/detector_table.cc)
file(GLOB_RECURSE kit_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
list(FILTER kit_sources EXCLUDE REGEX "^(blocks/|virtual_usrp/[^/]*$)")
list(REMOVE_ITEM kit_sources ${table_sources})
add_library(iterlink-kit OBJECT ${kit_sources})
target_include_directories(iterlink-kit PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_include_directories(iterlink-kit SYSTEM PUBLIC
    $<TARGET_PROPERTY:gnuradio::gnuradio-runtime,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(iterlink-kit PUBLIC
    Boost::boost Eigen3::Eigen fftw3f::fftw3f fmt::fmt hwy::hwy PkgConfig::edlib PkgConfig::isal
    PkgConfig::xxhash gnuradio::gnuradio-fft Volk::volk)
include(${PROJECT_SOURCE_DIR}/cmake/kit-options.cmake)
set_kit_options(iterlink-kit)
# A folder is compiled as one unit, which halves the time of a first build. Highway includes a
# kernel's file once for each instruction set, and a new link starts as a copy of another, so
# those files stay apart.
set_target_properties(iterlink-kit PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
# GCC takes each source of such a unit for a header, which should have no private types.
target_compile_options(iterlink-kit PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
foreach(source ${kit_sources})
    if(NOT source MATCHES "^(simd|links)/|_kernels.cc$")
        cmake_path(GET source PARENT_PATH folder)
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
endforeach()
# Tracing the comparisons of the kernels' loops would take half of a fuzzer's time, and they parse
# nothing.
if(ITERLINK_FUZZ)
    set(kernels ${kit_sources})
    list(FILTER kernels INCLUDE REGEX "^simd/")
    set_source_files_properties(${kernels} PROPERTIES
        COMPILE_FLAGS -fno-sanitize-coverage=trace-cmp)
endif()
# Under a sanitizer, optimising this file's unrolled kernels takes the compiler over 15 minutes.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
    set_source_files_properties(simd/demapping/symbols.cc PROPERTIES COMPILE_OPTIONS -O0)
endif()

add_library(iterlink-registry OBJECT ${table_sources})
target_link_libraries(iterlink-registry PRIVATE iterlink-kit)

file(GLOB_RECURSE block_sources CONFIGURE_DEPENDS blocks/*.cc)
add_library(iterlink-blocks OBJECT ${block_sources})
target_link_libraries(iterlink-blocks PUBLIC gnuradio::gnuradio-runtime gnuradio::gnuradio-fec
    PRIVATE iterlink-kit)
# GNU Radio 3.10.5's logger hands fmt a format at run time, which C++20 would refuse.
set(logger_definitions FMT_CONSTEVAL=)
target_compile_definitions(iterlink-blocks PRIVATE ${logger_definitions})
set_target_properties(iterlink-blocks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)

add_library(gnuradio-iterlink SHARED)
target_include_directories(gnuradio-iterlink PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gnuradio-iterlink PUBLIC gnuradio::gnuradio-runtime gnuradio::gnuradio-fec
    PRIVATE iterlink-kit iterlink-registry iterlink-blocks)
target_compile_features(gnuradio-iterlink PUBLIC cxx_std_20)
target_compile_definitions(gnuradio-iterlink PUBLIC ${logger_definitions})
set_target_properties(gnuradio-iterlink PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION})

install(TARGETS gnuradio-iterlink EXPORT iterlink-targets)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-iterlink)
install(EXPORT iterlink-targets NAMESPACE gnuradio:: DESTINATION ${package_dir})
include(CMakePackageConfigHelpers)
write_basic_package_version_file(gnuradio-iterlinkConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/gnuradio-iterlinkConfig.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/gnuradio-iterlinkConfigVersion.cmake DESTINATION ${package_dir})
