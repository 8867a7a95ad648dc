# SPDX-License-Identifier: GPL-3.0-or-later

# The command finds its package relative to itself, so it works under any prefix.
function(write_command destination path_to_package)
    configure_file(iterlink.in ${destination} @ONLY)
endfunction()

write_command(${PROJECT_BINARY_DIR}/bin/iterlink ../python)

cmake_path(ABSOLUTE_PATH GR_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
    OUTPUT_VARIABLE full_python_dir)
file(RELATIVE_PATH installed_path ${CMAKE_INSTALL_FULL_BINDIR} ${full_python_dir})
write_command(iterlink ${installed_path})
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/iterlink TYPE BIN)
