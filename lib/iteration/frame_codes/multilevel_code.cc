// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_codes/multilevel_code.h>

#include "coding/bit_slices.h"
#include "iteration/frame_codes/multistage_loop.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink {

multilevel_code::multilevel_code(std::vector<channel_code::sptr> levels)
    : d_levels(std::move(levels))
{
    in_range("the number of levels", d_levels.size(), 1, 8);
    for (const auto& level : d_levels)
        if (not_null("a level's code", level)->coded_bits() != d_levels[0]->coded_bits())
            refuse("the levels must have one length, not {} and {}",
                   d_levels[0]->coded_bits(), level->coded_bits());
    for (const auto& level : d_levels)
        if (level->source_frame() != nullptr)
            refuse("a level carries any bits, so it cannot be a vlc_frame");
    in_range("the coded bits in a frame", coded_bits(), 1, limits::coded_bits);
}

std::vector<int> multilevel_code::level_bits() const
{
    std::vector<int> bits(d_levels.size());
    std::transform(d_levels.begin(), d_levels.end(), bits.begin(),
                   [](const auto& level) { return level->data_bits(); });
    return bits;
}

int multilevel_code::data_bits() const
{
    const std::vector<int> bits = level_bits();
    return std::accumulate(bits.begin(), bits.end(), 0);
}

void multilevel_code::encode(std::span<const std::uint8_t> data,
                             std::span<std::uint8_t> labels) const
{
    require_size("data", data.size(), data_bits());
    require_size("labels", labels.size(), coded_bits());
    std::vector<std::uint8_t> bits(data.size());
    put_slice(data, 0, bits);
    encode_sliced(bits, labels, 1);
}

void multilevel_code::encode_sliced(std::span<const std::uint8_t> data,
                                    std::span<std::uint8_t> coded,
                                    int frames) const
{
    const std::size_t levels = d_levels.size();
    std::vector<std::uint8_t> word(d_levels[0]->coded_bits());
    for (std::size_t level = 0; level < levels; ++level) {
        d_levels[level]->encode_sliced(data.first(d_levels[level]->data_bits()), word,
                                       frames);
        data = data.subspan(d_levels[level]->data_bits());
        for (std::size_t point = 0; point < word.size(); ++point)
            coded[point * levels + level] = word[point];
    }
}

std::unique_ptr<siso> multilevel_code::receiver_for(const detector& detection,
                                                    const loop_config& config,
                                                    std::size_t frames) const
{
    if (detection.signal().points().bits_per_point() != std::ssize(d_levels))
        refuse("the code has {} levels, but a point has {} bits", d_levels.size(),
               detection.signal().points().bits_per_point());
    return make_multistage_loop(*this, detection, config, frames);
}

loop_stages multilevel_code::make_loop_stages(const detector& detection) const
{
    loop_stages stages = frame_code::make_loop_stages(detection);
    for (const auto& code : d_levels) {
        std::vector<std::uint32_t> indices(code->coded_bits());
        for (std::size_t point = 0; point < indices.size(); ++point)
            indices[point] = point * d_levels.size() + stages.outers.size();
        stages.outers.push_back({ code->make_decoder(), indices });
    }
    return stages;
}

} // namespace gr::iterlink
