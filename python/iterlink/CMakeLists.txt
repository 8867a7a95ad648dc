# SPDX-License-Identifier: GPL-3.0-or-later
find_package(pybind11 REQUIRED)

file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(iterlink_python MODULE NO_EXTRAS ${binding_sources})
target_link_libraries(iterlink_python PRIVATE gnuradio-iterlink)
target_compile_definitions(iterlink_python PRIVATE ITERLINK_VERSION="${PROJECT_VERSION}")
target_compile_options(iterlink_python PRIVATE -O1)
set_target_properties(iterlink_python PROPERTIES UNITY_BUILD ON
    LIBRARY_OUTPUT_DIRECTORY ${package_dir} INSTALL_RPATH "$ORIGIN/${path_to_library}")

# pybind11 shares types only between modules that name the same compiler, so Clang takes the name
# in GNU Radio's own bindings. The two compilers have one ABI.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    execute_process(OUTPUT_VARIABLE runtime_bindings OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND
        ${PYTHON_EXECUTABLE} -I -c "from gnuradio.gr import gr_python; print(gr_python.__file__)")
    file(STRINGS "${runtime_bindings}" their_key REGEX "__pybind11_internals_v")
    if(their_key MATCHES "_gcc_libstdcpp(_cxxabi[0-9]+)")
        target_compile_definitions(iterlink_python PRIVATE
            PYBIND11_COMPILER_TYPE="_gcc" PYBIND11_BUILD_ABI="${CMAKE_MATCH_1}")
    endif()
endif()
install(TARGETS iterlink_python DESTINATION ${installed_dir})

file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py)
foreach(module ${modules})
    cmake_path(GET module PARENT_PATH folder)
    file(MAKE_DIRECTORY ${package_dir}/${folder})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${package_dir}/${module} SYMBOLIC)
    install(FILES ${module} DESTINATION ${installed_dir}/${folder})
endforeach()
