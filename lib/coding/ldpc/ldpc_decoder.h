// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/batch_siso.h"
#include "simd/decoding/ldpc.h"

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>

namespace gr::iterlink {

//! What all the decoders of one code share.
struct ldpc_layout {
    ldpc_layout(const parity_matrix& matrix,
                const ldpc_config& config,
                const std::vector<int>& free_columns);

    ldpc_config config;
    std::size_t length;
    std::vector<int> data_indices;
    //! Information bits beyond config.data_bits, fixed to 0.
    std::vector<int> shortened_indices;
    simd::check_groups checks; //!< in groups of one, for a batch
    simd::check_groups layers; //!< in groups of simd::layer_checks, for one codeword
};

//! Unless it is `exact`, the sum-product rule runs in fixed point on a frame of many
//! words.
std::unique_ptr<siso> make_ldpc_decoder(const std::shared_ptr<const ldpc_layout>& layout,
                                        bool exact);

//! For frames of few codewords. It is null unless the code's arithmetic has these lanes.
std::unique_ptr<batch_siso> make_ldpc_batch(std::shared_ptr<const ldpc_layout> layout,
                                            std::size_t lanes);

} // namespace gr::iterlink
