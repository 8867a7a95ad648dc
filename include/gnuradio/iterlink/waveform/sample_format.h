// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <string>

namespace gr::iterlink {

//! How a recording holds its complex samples. Channels are interleaved sample by sample.
class ITERLINK_API sample_format
{
public:
    /*!
     * \param datatype a complex SigMF data type, such as cf32_le, ci16_be or cu8, or
     *     ci24; without an ending it is little-endian
     * \param channels from 1 to limits::antennas
     */
    explicit sample_format(const std::string& datatype, int channels = 1);

    int channels() const { return d_channels; }
    //! The bytes of one sample of every channel.
    std::size_t item_bytes() const { return 2 * d_part_bytes * d_channels; }

    /*!
     * Integers are scaled to a full scale of 1.
     *
     * \param bytes item_bytes() for each sample of one channel
     * \param samples a span for each channel
     */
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

} // namespace gr::iterlink
