# SPDX-License-Identifier: GPL-3.0-or-later
find_package(pybind11 REQUIRED)

file(GLOB_RECURSE binding_sources CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(iterlink_python MODULE NO_EXTRAS ${binding_sources})
target_link_libraries(iterlink_python PRIVATE gnuradio-iterlink)
# The package's boxes are made from two blocks that have no public header.
target_include_directories(iterlink_python PRIVATE ${PROJECT_SOURCE_DIR}/lib bindings)
target_compile_definitions(iterlink_python PRIVATE ITERLINK_VERSION="${PROJECT_VERSION}")
target_compile_options(iterlink_python PRIVATE -O1)
set_target_properties(iterlink_python PROPERTIES UNITY_BUILD ON
    LIBRARY_OUTPUT_DIRECTORY ${package_dir} INSTALL_RPATH "$ORIGIN/${path_to_library}")

# pybind11 shares types only between modules with the same ABI tag, which varies with the compiler
# and the release of GNU Radio. We link to GNU Radio, so we have its ABI, and take its tag.
execute_process(OUTPUT_VARIABLE runtime_bindings OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND
    ${PYTHON_EXECUTABLE} -c "from gnuradio.gr import gr_python; print(gr_python.__file__)")
if(EXISTS "${runtime_bindings}")
    file(STRINGS "${runtime_bindings}" their_key REGEX "__pybind11_internals_v")
    if(their_key MATCHES "__pybind11_internals_v[0-9]+((_[a-z0-9]+)*)__")
        target_compile_definitions(iterlink_python PRIVATE
            PYBIND11_COMPILER_TYPE="" PYBIND11_STDLIB="" PYBIND11_BUILD_ABI="${CMAKE_MATCH_1}")
    endif()
endif()
install(TARGETS iterlink_python DESTINATION ${installed_dir})

file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
    *.py py.typed native/help/*.txt)
foreach(module ${modules})
    cmake_path(GET module PARENT_PATH folder)
    file(MAKE_DIRECTORY ${package_dir}/${folder})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${package_dir}/${module} SYMBOLIC)
    install(FILES ${module} DESTINATION ${installed_dir}/${folder})
endforeach()

file(GLOB_RECURSE block_headers CONFIGURE_DEPENDS
    ${PROJECT_SOURCE_DIR}/include/gnuradio/iterlink/blocks/*.h)
set(block_help ${package_dir}/native/help/blocks.txt)
add_custom_command(OUTPUT ${block_help}
    COMMAND ${PYTHON_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/tools/block_help.py
        ${PROJECT_SOURCE_DIR}/include/gnuradio/iterlink ${block_help}
    DEPENDS ${PROJECT_SOURCE_DIR}/tools/block_help.py ${block_headers} VERBATIM)
add_custom_target(block-help DEPENDS ${block_help})
add_dependencies(iterlink_python block-help)
install(FILES ${block_help} DESTINATION ${installed_dir}/native/help)
