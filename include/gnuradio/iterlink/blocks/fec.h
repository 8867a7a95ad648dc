// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/iterlink/coding/channel_code.h>

#include <optional>

//! Wraps a code, which must not be null, as an encoder for gr-fec's blocks. Each block
//! needs its own object. A packet of the tagged and async blocks may hold any whole
//! number of the code's frames, and one of another length gets an error.
namespace gr::iterlink {

//! Wraps a code, which must not be null, as an encoder for gr-fec's blocks.
ITERLINK_API fec::generic_encoder::sptr fec_encoder(const channel_code::sptr& code);

/*!
 * Wraps a code as a decoder for gr-fec's blocks. Like gr-fec's own LDPC decoder, it takes
 * noisy values around -1 and +1, and scales them by 2 / sigma^2 to get LLRs.
 *
 * \param code Must not be null.
 * \param sigma The noise's standard deviation, up to 1e6. With 0 the inputs are LLRs.
 *     Without it the inputs may have any amplitude, and each word's scale is estimated.
 */
ITERLINK_API fec::generic_decoder::sptr fec_decoder(const channel_code::sptr& code,
                                                    std::optional<double> sigma = {});

} // namespace gr::iterlink
