// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/iterlink/coding/channel_code.h>

//! Any of our codes as the objects that gr-fec's blocks take. Each serves one block.
namespace gr::iterlink {

ITERLINK_API fec::generic_encoder::sptr fec_encoder(const channel_code::sptr& code);

/*!
 * Like gr-fec's own LDPC decoder, it takes values around -1 and +1 with noise of
 * deviation `sigma`. With a sigma of 0 it takes LLRs.
 */
ITERLINK_API fec::generic_decoder::sptr fec_decoder(const channel_code::sptr& code,
                                                    double sigma = 0.5);

} // namespace gr::iterlink
