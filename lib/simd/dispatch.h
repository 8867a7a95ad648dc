// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <hwy/targets.h>

namespace gr::iterlink::simd {

//! This library's own choice of instruction set, so that ITERLINK_SIMD does not affect
//! other users of Highway in the process.
const hwy::ChosenTarget& chosen_target();

} // namespace gr::iterlink::simd

//! The version of a function named in HWY_EXPORT for the chosen instruction set.
#if (HWY_TARGETS & (HWY_TARGETS - 1)) == 0
#define ITERLINK_DISPATCH(function) HWY_STATIC_DISPATCH(function)
#else
#define ITERLINK_DISPATCH(function)                                                      \
    (*HWY_DISPATCH_TABLE(function)[::gr::iterlink::simd::chosen_target().GetIndex()])
#endif

//! Defines the kernel `name`, whose version for each instruction set is `function`.
#define ITERLINK_KERNEL(name, function)                                                  \
    HWY_EXPORT(function);                                                                \
    constinit decltype(name) name = [](auto... arguments) {                              \
        return ITERLINK_DISPATCH(function)(arguments...);                                \
    }
