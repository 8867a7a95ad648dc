# SPDX-License-Identifier: GPL-3.0-or-later
function(set_kit_options target)
    # The kernels keep vectors in arrays, which the scalable ARM vectors do not allow.
    target_compile_definitions(${target} PUBLIC gnuradio_iterlink_EXPORTS
        "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
    # Without Highway's run-time choice, which asks for AES, NEON runs on every 64-bit ARM.
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
        target_compile_definitions(${target} PUBLIC TOOLCHAIN_MISS_SYS_AUXV_H)
    endif()
    # Complex products need no rescue of infinities, and would call a library function for it.
    target_compile_options(${target} PRIVATE
        -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
    # GCC 12 sees an overflow that is not there in fmt 9.
    target_compile_options(${target} PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>)
endfunction()
