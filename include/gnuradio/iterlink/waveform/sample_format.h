// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <optional>
#include <string>

namespace gr::iterlink {

//! How a recording holds its complex samples, with the channels interleaved sample by
//! sample.
class ITERLINK_API sample_format
{
public:
    //! A SigMF data type such as cf32_le, ci16_be or cu8. Without an ending it is
    //! little-endian.
    explicit sample_format(const std::string& datatype, int channels = 1);

    int channels() const { return d_channels; }
    //! Of one sample of every channel.
    std::size_t item_bytes() const { return 2 * d_part_bytes * d_channels; }

    //! Whole numbers are scaled to a full scale of 1.
    void decode(std::span<const std::uint8_t> bytes, antenna_outputs samples) const;

private:
    using decoder = void (*)(const std::uint8_t* first,
                             std::size_t stride,
                             bool swapped,
                             std::span<sample> out);

    int d_channels;
    std::size_t d_part_bytes = 0;
    bool d_swapped = false;
    decoder d_decoder = nullptr;
};

//! Of the bursts in a piece of a recording, if it is read in this format. Empty if there
//! are none.
ITERLINK_API std::optional<double> best_snr_db(std::span<const std::uint8_t> bytes,
                                               const sample_format& format);

} // namespace gr::iterlink
