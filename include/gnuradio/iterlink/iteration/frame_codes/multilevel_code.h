// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

/*!
 * A code of its own for each bit of a label. A frame's data is that of level 1, then that
 * of level 2, and so on. The receiver decodes the levels in turn, and demaps again before
 * each.
 */
class ITERLINK_API multilevel_code final : public frame_code
{
public:
    //! The codes must all have one length.
    explicit multilevel_code(std::vector<channel_code::sptr> levels);

    const std::vector<channel_code::sptr>& levels() const { return d_levels; }
    //! The data bits of each level.
    std::vector<int> level_bits() const;

    int data_bits() const override;
    int coded_bits() const override
    {
        return d_levels[0]->coded_bits() * static_cast<int>(d_levels.size());
    }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> labels) const override;
    std::unique_ptr<iterative_stage>
    make_receiver(const space_time_code& signal,
                  const loop_config& config) const override;

private:
    std::vector<channel_code::sptr> d_levels;
};

} // namespace gr::iterlink
