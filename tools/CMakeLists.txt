# SPDX-License-Identifier: GPL-3.0-or-later
# What is generated from the built module: type stubs, the man page, and the GRC blocks' help.
file(GLOB_RECURSE package_sources CONFIGURE_DEPENDS
    ${PROJECT_SOURCE_DIR}/python/*.py ${PROJECT_SOURCE_DIR}/python/*.txt)
file(GLOB grc_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grc/*.block.yml)

function(generate tool output)
    add_custom_command(OUTPUT ${output}
        COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
            ${PYTHON_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${tool}.py ${ARGN}
        DEPENDS ${tool}.py iterlink_python ${package_dir}/native/help/blocks.txt
            ${package_sources} ${grc_sources}
        VERBATIM)
    add_custom_target(${tool} ALL DEPENDS ${output})
endfunction()

set(stubs ${package_dir}/iterlink_python.pyi)
set(man_page ${CMAKE_CURRENT_BINARY_DIR}/iterlink.1)
set(grc_dir ${PROJECT_BINARY_DIR}/grc)
generate(stubs ${stubs} ${stubs})
generate(man_page ${man_page} ${man_page})
generate(grc_blocks ${grc_dir}/iterlink_awgn.block.yml ${PROJECT_SOURCE_DIR}/grc ${grc_dir})

install(FILES ${stubs} DESTINATION ${installed_dir})
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY ${grc_dir}/ DESTINATION ${GRC_BLOCKS_DIR})
