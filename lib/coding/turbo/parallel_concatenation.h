// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/crc_code.h"
#include "simd/decoding/turbo.h"

#include <gnuradio/iterlink/coding/turbo/turbo_codes.h>

namespace gr::iterlink {

/*!
 * The mother code of a turbo code. Its word is a row of streams, each of steps() bits:
 * the first encoder's systematic bits and its parity streams, then the second encoder's
 * parity streams. The second encoder's systematic tail bits come last.
 */
struct parallel_concatenation {
    //! Both have the same feedback polynomial.
    std::array<simd::rsc_polynomials, 2> encoders;
    //! The data bit that the second encoder takes at each step.
    std::vector<std::uint32_t> order;
    turbo_config config;
    //! The steps that the decoder runs before it enters a window.
    int warm_up = 0;
    //! What the data of each word end in, for the decoder to stop on.
    crc_type crc = crc_type::none;

    int data_bits() const { return static_cast<int>(order.size()); }
    int tail_steps() const { return encoders[0].memory(); }
    int steps() const { return data_bits() + tail_steps(); }

    //! Where a parity stream starts in the word.
    int parity_start(std::size_t encoder, std::size_t parity) const
    {
        return steps() * static_cast<int>(1 + encoder * encoders[0].parities + parity);
    }
    int second_tail_start() const { return parity_start(1, encoders[1].parities); }
    int word_bits() const { return second_tail_start() + tail_steps(); }
};

//! The code of config.codewords such words, one after the other.
channel_code::sptr make_turbo_mother_code(parallel_concatenation parts);

//! As channel_code::make_decoder().
std::unique_ptr<siso>
make_turbo_decoder(const std::shared_ptr<const parallel_concatenation>& parts,
                   std::size_t frames);

} // namespace gr::iterlink
