// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/waveform/sample_format.h>

namespace gr::iterlink {

/*!
 * How many packets of a file decode with a valid CRC in a recording.
 *
 * \param bytes a piece of the recording, of any length
 * \param format how to read those bytes
 */
ITERLINK_API std::int64_t valid_packets(std::span<const std::uint8_t> bytes,
                                        const sample_format& format);

} // namespace gr::iterlink
