// SPDX-License-Identifier: GPL-3.0-or-later
// Instances of the BCJR kernel: one for each compiled code, and one for all the rest.
#include "coding/trellis/bcjr_kernels.h"

#include "coding/trellis/compiled_codes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "coding/trellis/bcjr_kernels.cc"
#include <hwy/foreach_target.h>

#include "simd/bcjr/bcjr-inl.h"
#include "simd/dispatch.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Shape>
using exact_section = bit_section<sum_product, Shape>;
template <class Shape>
using max_log_section = bit_section<max_log, Shape>;

template <template <class> class Section, class... Codes>
bcjr_kernel kernel_among(const trellis& graph,
                         compiled_codes::code_list<Codes...> /*codes*/)
{
    bcjr_kernel kernel = &bcjr_frame<Section<table_shape>>::decode;
    ((kernel = graph == to_trellis(Codes::graph)
                   ? &bcjr_frame<Section<compiled_shape<Codes::tables>>>::decode
                   : kernel),
     ...);
    return kernel;
}

bcjr_kernel kernel_for(const trellis& graph, bcjr_arithmetic arithmetic)
{
    if (arithmetic == bcjr_arithmetic::symbols)
        return kernel_among<symbol_section>(graph, compiled_codes::on_symbols());
    return arithmetic == bcjr_arithmetic::exact
               ? kernel_among<exact_section>(graph, compiled_codes::on_bits())
               : kernel_among<max_log_section>(graph, compiled_codes::on_bits());
}

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::iterlink::simd {

HWY_EXPORT(kernel_for);

bcjr_kernel choose_bcjr_kernel(const trellis& graph, bcjr_arithmetic arithmetic)
{
    return ITERLINK_DISPATCH(kernel_for)(graph, arithmetic);
}

} // namespace gr::iterlink::simd
#endif
