// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

/*!
 * Multilevel coding: each bit of a label has a code of its own, as in Imai and Hirakawa,
 * "A New Multilevel Coding Method Using Error-Correcting Codes". A frame's data is that
 * of level 1, then that of level 2, and so on. The receiver is an iterative multistage
 * decoder, which decodes the levels in turn and demaps again before each.
 */
class ITERLINK_API multilevel_code final : public frame_code
{
public:
    //! From 1 to 8 codes of one length, one for each bit of the constellation's labels.
    explicit multilevel_code(std::vector<channel_code::sptr> levels);

    const std::vector<channel_code::sptr>& levels() const { return d_levels; }
    std::vector<int> level_bits() const override;

    int data_bits() const override;
    int coded_bits() const override
    {
        return d_levels[0]->coded_bits() * static_cast<int>(d_levels.size());
    }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> labels) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;
    loop_stages make_loop_stages(const detector& detection) const override;

private:
    std::unique_ptr<siso> receiver_for(const detector& detection,
                                       const loop_config& config,
                                       std::size_t frames) const override;

    std::vector<channel_code::sptr> d_levels;
};

} // namespace gr::iterlink
