// SPDX-License-Identifier: GPL-3.0-or-later
// Instances of the BCJR kernel: one for each compiled code, and one for all the rest.
#include "coding/bcjr_kernels.h"

#include "coding/compiled_codes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "coding/bcjr_kernels.cc"
#include <hwy/foreach_target.h>

#include "simd/bcjr-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Ring, class... Codes>
bcjr_kernel kernel_among(const trellis& graph,
                         compiled_codes::code_list<Codes...> /*codes*/)
{
    bcjr_kernel kernel = &bcjr_frame<Ring, table_shape>::decode;
    ((kernel = graph == to_trellis(Codes::graph)
                   ? &bcjr_frame<Ring, compiled_shape<Codes::tables>>::decode
                   : kernel),
     ...);
    return kernel;
}

bcjr_kernel kernel_for(const trellis& graph, bcjr_algorithm algorithm)
{
    return algorithm == bcjr_algorithm::exact
               ? kernel_among<sum_product>(graph, compiled_codes::all())
               : kernel_among<max_log>(graph, compiled_codes::all());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(kernel_for);

bcjr_kernel choose_bcjr_kernel(const trellis& graph, bcjr_algorithm algorithm)
{
    return ITERLINK_DISPATCH(kernel_for)(graph, algorithm);
}

} // namespace gr::iterlink::simd
#endif
