// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/channels/antipodal_noise.h"

#include "coding/bit_slices.h"
#include "coding/llr.h"
#include "coding/stages/rows.h"
#include "detection/observations.h"
#include "util/random.h"

namespace gr::iterlink {
namespace {

//! Fills one slice from each of up to eight streams, as draw_bits() would.
void draw_slices(std::span<random_stream> randoms, std::span<std::uint8_t> sliced)
{
    for (std::size_t first = 0; first < sliced.size(); first += 64) {
        std::array<std::uint64_t, most_slices> words{};
        for (std::size_t frame = 0; frame < randoms.size(); ++frame)
            words[frame] = randoms[frame].next();
        // Each step swaps one bit of a word's number with one bit of the place in it.
        const auto swap_blocks = [&](std::size_t apart, std::size_t size,
                                     std::uint64_t mask) {
            for (std::size_t word = 0; word < words.size(); ++word) {
                if ((word & apart) != 0)
                    continue;
                const auto moved = (words[word] >> size ^ words[word + apart]) & mask;
                words[word] ^= moved << size;
                words[word + apart] ^= moved;
            }
        };
        swap_blocks(4, 4, 0x0f0f0f0f0f0f0f0f);
        swap_blocks(2, 2, 0x3333333333333333);
        swap_blocks(1, 1, 0x5555555555555555);
        swap_blocks(4, 32, 0x00000000ffffffff);
        swap_blocks(2, 16, 0x0000ffff0000ffff);
        swap_blocks(1, 8, 0x00ff00ff00ff00ff);
        std::memcpy(&sliced[first], words.data(),
                    std::min(sizeof words, sliced.size() - first));
    }
}

void add_to_rows(std::span<const std::uint8_t> sliced,
                 std::size_t first_lane,
                 std::span<simd::bit_row> rows)
{
    std::transform(sliced.begin(), sliced.end(), rows.begin(), rows.begin(),
                   [=](simd::bit_row eight, simd::bit_row row) {
                       return row | eight << first_lane;
                   });
}

} // namespace

bool has_only_noise(const modem& parts)
{
    return parts.channel.model == fading_model::none && !parts.multipath &&
           !parts.own_channel && parts.channel.paths() == 1 &&
           parts.signal.block_slots() == 1;
}

std::optional<antipodal_noise> antipodal_noise::of(const modem& parts)
{
    // A vector of such frames takes 32 MB.
    constexpr int most_bits = 1 << 18;
    constexpr float tolerance = 1e-5F;
    const interleaved_code* code = parts.code->as_interleaved_code();
    const std::vector<sample>& at = parts.signal.points().symbols();
    if (code == nullptr || code->coded_bits() > most_bits || !has_only_noise(parts) ||
        at.size() > 4)
        return std::nullopt;
    for (std::size_t label = 0; label < at.size(); ++label)
        if (std::abs(at[label] + at[at.size() - 1 - label]) > tolerance)
            return std::nullopt;
    std::vector<sample> axes{ (at[1] - at[0]) / 2.0F };
    if (at.size() == 4) {
        axes.push_back((at[2] - at[0]) / 2.0F);
        if (std::abs(axes[0] * axes[0] + axes[1] * axes[1]) >
            tolerance) // unless one is +-j times the other
            return std::nullopt;
    }
    return antipodal_noise(code->order(), axes);
}

void antipodal_noise::draw(std::span<const simd::noise_seed> seeds)
{
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    d_seeds.assign(seeds.begin(), seeds.end());
    d_seeds.resize((seeds.size() + lanes - 1) / lanes * lanes);
    d_rows.resize(lanes * d_order.size());
    d_frames.resize(d_rows.size());
    d_sent.resize(d_order.size());
}

void antipodal_noise::receive(std::size_t frame,
                              std::size_t first,
                              std::span<const std::uint8_t> bits,
                              double noise_variance,
                              std::span<sample> symbols)
{
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    if (first == 0 && frame % lanes == 0) {
        simd::noisy_llr_rows(std::vector<simd::bit_row>(d_order.size()),
                             std::span(d_seeds).subspan(frame, lanes), 0, 1, d_rows);
        simd::rows_to_frames(d_rows, lanes, d_frames);
    }
    if (first == 0)
        d_order.interleave(part_of(std::span(d_frames), frame % lanes, d_order.size()),
                           d_sent);
    const auto deviation =
        static_cast<float>(std::sqrt(noise_variance / 2 / std::norm(d_axes[0])));
    const auto level = [=, noise = &d_sent[first]](std::size_t bit) {
        return static_cast<float>(2 * (bits[bit] & 1) - 1) + deviation * noise[bit];
    };
    const sample one = d_axes.front();
    const sample other = d_axes.back();
    if (d_axes.size() == 1)
        for (std::size_t slot = 0; slot < symbols.size(); ++slot)
            symbols[slot] = level(slot) * one;
    else
        for (std::size_t slot = 0; slot < symbols.size(); ++slot)
            symbols[slot] = level(2 * slot) * one + level(2 * slot + 1) * other;
}

// The matched filter gives y = +/- sqrt(E) + n, where n has a variance of N0 / 2. The LLR
// is 4 sqrt(E) y / N0.
float antipodal_noise::llr_mean(double noise_variance) const
{
    return 4 * std::norm(d_axes[0]) /
           std::max(static_cast<float>(noise_variance), 1 / highest_snr);
}

float antipodal_noise::llr_variance(double noise_variance) const
{
    return static_cast<float>(std::pow(llr_mean(noise_variance), 2) * noise_variance / 2 /
                              std::norm(d_axes[0]));
}

antipodal_llrs::antipodal_llrs(const channel_code& code,
                               antipodal_noise noise,
                               std::size_t lanes)
    : d_code(code),
      d_noise(std::move(noise)),
      d_lanes(lanes),
      d_sliced_data(code.data_bits()),
      d_sliced_word(code.coded_bits()),
      d_word(code.coded_bits()),
      d_decisions(code.data_bits())
{
}

frame_batch antipodal_llrs::open(std::size_t number, std::size_t slot)
{
    const std::size_t used = std::min(d_lanes, d_run.frames - number * d_lanes);
    auto& [data, llrs, posteriors, reports] = d_open[slot];
    data.assign(d_sliced_data.size(), 0);
    llrs.resize(d_word.size() * d_lanes);
    posteriors.resize(data.size() * d_lanes);
    std::fill(d_word.begin(), d_word.end(), 0);
    std::vector<random_stream> randoms;
    for (std::size_t lane = 0; lane < used; ++lane)
        randoms.emplace_back(d_run.seed, d_run.first + number * d_lanes + lane);
    for (std::size_t lane = 0; lane < used; lane += most_slices) {
        const std::size_t slices = std::min<std::size_t>(most_slices, used - lane);
        draw_slices(std::span(randoms).subspan(lane, slices), d_sliced_data);
        d_code.encode_sliced(d_sliced_data, d_sliced_word, static_cast<int>(slices));
        add_to_rows(d_sliced_data, lane, data);
        add_to_rows(d_sliced_word, lane, d_word);
    }
    std::array<simd::noise_seed, most_lanes> seeds{};
    for (std::size_t lane = 0; lane < used; ++lane)
        seeds[lane] = { randoms[lane].next(), randoms[lane].next() };
    simd::noisy_llr_rows(d_word, std::span(seeds).first(d_lanes),
                         d_noise.llr_mean(d_run.noise_variance),
                         d_noise.llr_variance(d_run.noise_variance), llrs);
    return { { .coded_prior = llrs, .data_extrinsic = posteriors },
             simd::first_lanes(used),
             number,
             slot };
}

void antipodal_llrs::close(const frame_batch& batch)
{
    const open_frames& open = d_open[batch.slot];
    simd::decide_rows(open.posteriors, d_decisions);
    const auto wrong_in = [&](std::size_t bit) {
        return (d_decisions[bit] ^ open.data[bit]) &
               static_cast<simd::bit_row>(batch.lanes);
    };
    // Most frames have no error, and this loop without a branch tells that quickly.
    simd::bit_row any = 0;
    for (std::size_t bit = 0; bit < d_decisions.size(); ++bit)
        any |= wrong_in(bit);
    std::array<int, most_lanes> errors{};
    for (std::size_t bit = 0; any != 0 && bit < d_decisions.size(); ++bit)
        simd::for_each_lane(wrong_in(bit), [&](std::size_t lane) { ++errors[lane]; });
    std::vector<std::uint8_t> sent(d_run.is_watched ? open.data.size() : 0);
    simd::for_each_lane(batch.lanes, [&](std::size_t lane) {
        for (std::size_t bit = 0; bit < sent.size(); ++bit)
            sent[bit] = open.data[bit] >> lane & 1;
        d_run.take(errors[lane], open.reports[lane], sent,
                   lane_of(std::span(open.posteriors).first(sent.size() * d_lanes),
                           d_lanes, lane));
    });
}

} // namespace gr::iterlink
