// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/burst_header.h"

#include <gnuradio/tags.h>

#include <optional>

//! The tags in front of a burst's payload, between burst_synchroniser and burst_decoder.
namespace gr::iterlink {

//! Its value is the header's bytes, and then the description's.
inline const pmt::pmt_t& burst_key()
{
    static const pmt::pmt_t key = pmt::intern("burst");
    return key;
}

//! It stands beside the tag `burst` where received_burst::second_reading holds.
inline const pmt::pmt_t& second_reading_key()
{
    static const pmt::pmt_t key = pmt::intern("second_reading");
    return key;
}

inline pmt::pmt_t burst_tag_value(const received_burst& burst)
{
    std::vector<std::uint8_t> bytes =
        single_carrier::burst_header::of(burst.label, burst.tx_antennas,
                                         burst.payload[0].size())
            .write();
    bytes.insert(bytes.end(), burst.label.description.begin(),
                 burst.label.description.end());
    return pmt::init_u8vector(bytes.size(), bytes);
}

//! A burst whose payload is still to be gathered from the stream.
struct announced_burst {
    received_burst burst;
    std::size_t payload_symbols;
};

//! Gives nothing for a value that is not one of ours.
inline std::optional<announced_burst> read_burst_tag(const pmt::pmt_t& value)
{
    using single_carrier::burst_header;
    if (!pmt::is_u8vector(value) || pmt::length(value) < burst_header::bytes)
        return std::nullopt;
    const std::vector<std::uint8_t> bytes = pmt::u8vector_elements(value);
    const burst_header header = burst_header::read(bytes);
    if (!header.plausible())
        return std::nullopt;
    return announced_burst{ { header.label(
                                  { bytes.begin() + burst_header::bytes, bytes.end() }),
                              header.tx_antennas },
                            static_cast<std::size_t>(header.payload_symbols) };
}

} // namespace gr::iterlink
