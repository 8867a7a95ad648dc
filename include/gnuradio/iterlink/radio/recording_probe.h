// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/waveform/sample_format.h>

#include <optional>

namespace gr::iterlink {

/*!
 * The highest SNR in dB among the bursts of a recording, or nothing if it has none.
 *
 * \param bytes a piece of the recording, of any length
 * \param format how to read those bytes
 */
ITERLINK_API std::optional<double> best_snr_db(std::span<const std::uint8_t> bytes,
                                               const sample_format& format);

//! How many packets of those bursts decode with a valid CRC. The arguments are as above.
ITERLINK_API std::int64_t valid_packets(std::span<const std::uint8_t> bytes,
                                        const sample_format& format);

} // namespace gr::iterlink
