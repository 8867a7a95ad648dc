// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/stages/joined_stages.h"

#include "simd/batch.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

using stages = std::vector<std::unique_ptr<siso>>;

//! Each part decodes `part_words` words of one frame, or else one word of several frames.
class words_decoder final : public siso
{
public:
    words_decoder(stages parts, std::size_t words, std::size_t part_words)
        : siso({ words * parts[0]->data_size(), words * parts[0]->coded_size(),
                 parts[0]->lanes() / part_words, parts[0]->gives_coded_extrinsic(), true,
                 parts[0]->shape().same_in_every_layout }),
          d_parts(std::move(parts)),
          d_words(words),
          d_part_words(part_words)
    {
    }

private:
    void forget(lane_mask fresh) override
    {
        for (const auto& part : d_parts)
            part->reset(d_part_words > 1 && (fresh & 1) != 0 ? all_lanes : fresh);
    }

    decoding_report report_of(std::size_t lane) const override
    {
        std::vector<decoding_report> reports(d_words);
        for (std::size_t word = 0; word < d_words; ++word)
            reports[word] =
                d_parts[word / d_part_words]->report(lane + word % d_part_words);
        return joint_report(reports);
    }

    void compute(const soft_io& io, lane_mask active) override
    {
        for (std::size_t first = 0; first < d_words; first += d_part_words) {
            const std::size_t count = std::min(d_part_words, d_words - first);
            d_parts[first / d_part_words]->update(
                d_rows.as_rows(part_of(io, d_words, first, count), count, d_part_words),
                d_part_words > 1 ? simd::first_lanes(count) : active);
            d_rows.write_back();
        }
    }

    stages d_parts;
    std::size_t d_words;
    std::size_t d_part_words;
    transposed_io d_rows;
};

class stage_for_each_lane final : public siso
{
public:
    explicit stage_for_each_lane(stages parts)
        : siso({ parts[0]->data_size(), parts[0]->coded_size(), parts.size(),
                 parts[0]->gives_coded_extrinsic() }),
          d_parts(std::move(parts))
    {
    }

private:
    void forget(lane_mask fresh) override
    {
        simd::for_each_lane(fresh & simd::first_lanes(lanes()),
                            [&](std::size_t lane) { d_parts[lane]->reset(); });
    }

    decoding_report report_of(std::size_t lane) const override
    {
        return d_parts[lane]->report();
    }

    void compute(const soft_io& io, lane_mask active) override
    {
        const soft_io frames = d_frames.as_frames(io, lanes(), lanes());
        simd::for_each_lane(active, [&](std::size_t lane) {
            d_parts[lane]->update(part_of(frames, lanes(), lane));
        });
        d_frames.write_back();
    }

    stages d_parts;
    transposed_io d_frames;
};

} // namespace

soft_io
part_of(const soft_io& io, std::size_t parts, std::size_t first, std::size_t count)
{
    const auto cut = [&](auto all) {
        return all.subspan(all.size() / parts * first, all.size() / parts * count);
    };
    return { cut(io.data_prior), cut(io.coded_prior), cut(io.data_extrinsic),
             cut(io.coded_extrinsic) };
}

soft_io
transposed_io::as_rows(const soft_io& of_frames, std::size_t frames, std::size_t lanes)
{
    d_lanes = lanes;
    d_back = simd::rows_to_frames;
    return transpose(of_frames, frames, lanes, simd::frames_to_rows);
}

soft_io
transposed_io::as_frames(const soft_io& of_rows, std::size_t frames, std::size_t lanes)
{
    d_lanes = lanes;
    d_back = simd::frames_to_rows;
    return transpose(of_rows, lanes, frames, simd::rows_to_frames);
}

soft_io transposed_io::transpose(const soft_io& given,
                                 std::size_t from,
                                 std::size_t to,
                                 transposition there)
{
    d_given = given;
    if (d_lanes == 1)
        return given;
    const std::array sizes{ given.data_prior.size(), given.coded_prior.size(),
                            given.data_extrinsic.size(), given.coded_extrinsic.size() };
    for (std::size_t index = 0; index < sizes.size(); ++index)
        d_values[index].resize(sizes[index] / from * to);
    there(given.data_prior, d_lanes, d_values[0]);
    there(given.coded_prior, d_lanes, d_values[1]);
    return { d_values[0], d_values[1], d_values[2], d_values[3] };
}

void transposed_io::write_back() const
{
    if (d_lanes == 1)
        return;
    d_back(d_values[2], d_lanes, d_given.data_extrinsic);
    d_back(d_values[3], d_lanes, d_given.coded_extrinsic);
}

decoding_report joint_report(std::span<const decoding_report> parts)
{
    const auto both = [](std::optional<bool>& all, std::optional<bool> one) {
        if (one)
            all = all.value_or(true) && *one;
    };
    decoding_report all;
    for (const decoding_report& part : parts) {
        all.iterations += part.iterations;
        both(all.parity_valid, part.parity_valid);
        both(all.crc_valid, part.crc_valid);
    }
    all.iterations /= static_cast<double>(parts.size());
    return all;
}

std::unique_ptr<siso>
make_words_decoder(const stage_maker& of_word, std::size_t words, std::size_t frames)
{
    const auto make = [&] { return of_word(std::max(words, frames)); };
    if (words == 1)
        return make();
    stages parts;
    parts.push_back(make());
    const std::size_t part_words = frames > words ? 1 : parts[0]->lanes();
    while (parts.size() * part_words < words)
        parts.push_back(make());
    return std::make_unique<words_decoder>(std::move(parts), words, part_words);
}

std::unique_ptr<siso> side_by_side(const stage_maker& make, std::size_t lanes)
{
    stages parts(lanes);
    std::generate(parts.begin(), parts.end(), [&] { return make(1); });
    return std::make_unique<stage_for_each_lane>(std::move(parts));
}

} // namespace gr::iterlink
