// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

namespace gr::iterlink {

//! Sends the frame's data `repeats` times, one complete copy after another. With one copy
//! the frame is uncoded.
class ITERLINK_API repetition_code final : public channel_code
{
public:
    //! \param data_bits The information bits in a frame, at least 1.
    //! \param repeats 1 to 1024, with at most limits::coded_bits in all.
    repetition_code(int data_bits, int repeats);

    int data_bits() const override { return d_data_bits; }
    int coded_bits() const override { return d_data_bits * d_copies; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override;

    int d_data_bits;
    int d_copies;
};

} // namespace gr::iterlink
