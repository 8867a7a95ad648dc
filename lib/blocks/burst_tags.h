// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/ofdm/header.h"
#include "waveform/single_carrier/burst_header.h"

#include <gnuradio/tags.h>

#include <optional>

//! The tags in front of a burst's payload, between burst_synchroniser and burst_decoder.
namespace gr::iterlink {

//! Its value is the header's bytes, and then the description's. With OFDM, it is a pair
//! of those bytes and the payload's noise variance.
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

//! It stands beside the tag `burst`, and tells the taps where and how that was received.
inline const pmt::pmt_t& burst_signal_key()
{
    static const pmt::pmt_t key = pmt::intern("burst_signal");
    return key;
}

inline pmt::pmt_t burst_signal_value(const received_burst& burst)
{
    const std::vector<double> values{ burst.start, burst.length, burst.quality.snr_db,
                                      burst.quality.frequency_offset,
                                      burst.quality.signal_level };
    return pmt::init_f64vector(values.size(), values);
}

inline void read_burst_signal(const pmt::pmt_t& value, received_burst& burst)
{
    if (!pmt::is_f64vector(value) || pmt::length(value) != 5)
        return;
    const std::vector<double> values = pmt::f64vector_elements(value);
    burst.start = values[0];
    burst.length = values[1];
    burst.quality = { .snr_db = values[2],
                      .frequency_offset = values[3],
                      .signal_level = values[4] };
}

inline pmt::pmt_t burst_tag_value(const received_burst& burst)
{
    if (const auto& cells = burst.ofdm) {
        std::vector<std::uint8_t> bytes =
            ofdm::header::of(burst.label,
                             { cells->data_slots, burst.tx_antennas, cells->coherent,
                               cells->separate_transmitters },
                             { cells->subcarriers, cells->cyclic_prefix })
                .write();
        bytes.insert(bytes.end(), burst.label.description.begin(),
                     burst.label.description.end());
        return pmt::cons(pmt::init_u8vector(bytes.size(), bytes),
                         pmt::from_double(cells->noise_variance));
    }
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

inline std::optional<announced_burst> read_ofdm_tag(const pmt::pmt_t& first,
                                                    const pmt::pmt_t& noise)
{
    if (!pmt::is_u8vector(first) || pmt::length(first) < ofdm::header::bytes ||
        !pmt::is_real(noise) ||
        !(pmt::to_double(noise) >= 1e-6 && pmt::to_double(noise) <= 1))
        return std::nullopt;
    const std::vector<std::uint8_t> bytes = pmt::u8vector_elements(first);
    const ofdm::header fields = ofdm::header::read(bytes);
    if (!fields.plausible())
        return std::nullopt;
    return announced_burst{
        { .label = { fields.link,
                     { bytes.begin() + ofdm::header::bytes, bytes.end() },
                     fields.number },
          .tx_antennas = fields.frames.tx_antennas,
          .ofdm = ofdm_description{ fields.size.subcarriers, fields.size.prefix,
                                    fields.frames.slots, fields.frames.coherent,
                                    fields.frames.separate_transmitters,
                                    pmt::to_double(noise) } },
        static_cast<std::size_t>(fields.payload_grid().cells())
    };
}

//! Gives nothing for a value that is not one of ours.
inline std::optional<announced_burst> read_burst_tag(const pmt::pmt_t& value)
{
    using single_carrier::burst_header;
    if (pmt::is_pair(value))
        return read_ofdm_tag(pmt::car(value), pmt::cdr(value));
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
