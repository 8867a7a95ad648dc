// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/crc_code.h"
#include "coding/ldpc/circulant_rows.h"
#include "simd/decoding/ldpc.h"

namespace gr::iterlink {

//! What the encoder and all the decoders of one code share.
struct ldpc_graph {
    //! The free columns are those that an encoder may choose.
    ldpc_graph(const parity_matrix& matrix,
               const ldpc_config& config,
               const std::vector<int>& free_columns);
    ldpc_graph(const circulant_rows& matrix,
               const ldpc_config& config,
               const std::vector<int>& free_columns,
               crc_type crc = crc_type::none);

    //! Bits that follow each other both in the whole word and as it is sent.
    struct run {
        std::size_t first;
        std::size_t sent;
        std::size_t bits;
    };

    std::size_t sent_bits() const
    {
        return sent_runs.back().sent + sent_runs.back().bits + trailing_zeros;
    }

    //! Whether the data are the word's first bits, which can then be copied as a whole.
    bool data_come_first() const
    {
        return data_indices.back() + 1 == std::ssize(data_indices);
    }

    //! Puts one word's data into the whole word, of which the rest becomes zeros.
    void place_data(std::span<const std::uint8_t> data,
                    std::span<std::uint8_t> word) const;

    ldpc_config config;
    std::size_t length;            //!< of the whole word, with its punctured bits
    std::vector<int> data_indices; //!< in the whole word
    //! Information bits beyond config.data_bits, fixed to 0.
    std::vector<int> shortened_indices;
    std::vector<run> sent_runs;
    std::size_t trailing_zeros = 0; //!< sent behind the runs, and in no check
    //! What the data of each word end in, for the decoder to stop on.
    crc_type crc = crc_type::none;

    std::optional<circulant_rows> blocks;
    //! In the order of an iteration. It is empty if the `blocks` fill the lanes
    //! themselves.
    std::vector<simd::check_layer> layers;

private:
    void choose_data(const std::vector<int>& free_columns, std::size_t checks);
};

//! Computes the parity of so many slices, in a word whose other bits are zero.
using parity_encoder =
    std::function<void(std::span<std::uint8_t> word, std::size_t slices)>;

//! `complete` is given words of `scratch_size` bytes, which is at least their length.
channel_code::sptr
make_graph_code(ldpc_graph graph, std::size_t scratch_size, parity_encoder complete);

//! qc_ldpc_code() for words whose data end in a CRC.
channel_code::sptr
make_qc_code(const qc_matrix& matrix, const ldpc_config& config, crc_type crc);

} // namespace gr::iterlink
