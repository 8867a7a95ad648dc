// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace gr::iterlink::simd {

//! While this object exists, its thread treats denormal floats as zero, because they
//! stall x86 processors.
class flush_denormals
{
public:
    flush_denormals(const flush_denormals&) = delete;
    flush_denormals& operator=(const flush_denormals&) = delete;

#ifdef __SSE2__
    flush_denormals() { _mm_setcsr(d_saved | flush_results | flush_operands); }
    ~flush_denormals() { _mm_setcsr(d_saved); }

private:
    static constexpr unsigned flush_results = 0x8000;
    static constexpr unsigned flush_operands = 0x0040;
    unsigned d_saved = _mm_getcsr();
#else
    flush_denormals() = default;
#endif
};

} // namespace gr::iterlink::simd
