// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/crc_code.h"

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

namespace gr::iterlink {

//! What the encoder and all decoders of a quasi-cyclic code share.
struct qc_layout {
    qc_matrix matrix;
    ldpc_config config;
    //! What the data of each word end in, for the decoder to stop on.
    crc_type crc;
    std::vector<int> data_indices; //!< in the unpunctured word
    //! Information bits beyond config.data_bits, fixed to 0.
    std::vector<int> shortened_indices;
    std::vector<int> sent_columns;

    std::size_t sent_bits() const { return sent_columns.size() * matrix.lifting(); }
    //! Whether the data are the word's first bits, which can then be copied as a whole.
    bool data_come_first() const
    {
        return data_indices.back() + 1 == std::ssize(data_indices);
    }
};

std::unique_ptr<siso> make_qc_decoder(std::shared_ptr<const qc_layout> layout);

//! qc_ldpc_code() for words whose data end in a CRC.
channel_code::sptr
make_qc_code(const qc_matrix& matrix, const ldpc_config& config, crc_type crc);

} // namespace gr::iterlink
