// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

//! What fec_encoder() makes. Its rate() may be raised, to have room made for padding.
class ITERLINK_API code_encoder : public fec::generic_encoder
{
public:
    using generic_encoder::generic_encoder;

    //! The coded bits for each data bit, which is what a user expects of rate().
    virtual double code_expansion() const = 0;
};

} // namespace gr::iterlink
