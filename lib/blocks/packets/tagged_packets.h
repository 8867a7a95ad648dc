// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"
#include "transport/pdus/records.h"

#include <functional>

namespace gr::iterlink {

//! Turns a block's input 0, a tagged stream of bytes, into PDU messages. The other tags
//! on a packet's first byte become its metadata.
class tagged_packets
{
public:
    //! `refuse` is told why bytes were dropped.
    tagged_packets(gr::block& owner,
                   const std::string& length_tag,
                   std::function<void(const std::string&)> refuse);

    //! Consumes up to the end of a packet, and returns the packet if that is whole.
    //! `input` loses what has been consumed.
    pmt::pmt_t take(byte_span& input);
    //! Drops a packet that is cut short.
    void finish();

private:
    //! Returns the bytes before the next packet's tag. If there are none, that one
    //! begins.
    std::size_t seek(std::size_t available);

    gr::block& d_owner;
    pmt::pmt_t d_key;
    std::function<void(const std::string&)> d_refuse;
    pmt::pmt_t d_metadata; //!< of the packet under way, or null
    byte_string d_packet;
    std::size_t d_missing = 0;
};

} // namespace gr::iterlink
