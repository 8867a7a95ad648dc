// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/rate_matched_code.h>

#include "coding/stages/joined_stages.h"
#include "coding/stages/rows.h"
#include "simd/llrs.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

void accumulate(std::span<const float> llrs,
                const std::vector<int>& indices,
                std::size_t lanes,
                std::span<float> soft_buffer)
{
    with_lanes(lanes, [&](auto length) {
        for (std::size_t bit = 0; bit < indices.size(); ++bit)
            for (std::size_t lane = 0; lane < length; ++lane)
                soft_buffer[indices[bit] * length + lane] += llrs[bit * length + lane];
    });
}

//! Sent bits that either follow each other in the mother code too, or are moved one by
//! one.
struct sent_piece {
    std::size_t first;
    std::size_t bits;
    bool is_run;
};

std::vector<sent_piece> pieces_of(const std::vector<int>& indices)
{
    constexpr std::size_t shortest_run = 16;
    std::vector<sent_piece> pieces;
    for (std::size_t first = 0, end = 1; first < indices.size(); first = end++) {
        while (end < indices.size() && indices[end] == indices[end - 1] + 1)
            ++end;
        const bool is_run = end - first >= shortest_run;
        if (is_run || pieces.empty() || pieces.back().is_run)
            pieces.push_back({ first, 0, is_run });
        pieces.back().bits += end - first;
    }
    return pieces;
}

class rate_matched_decoder final : public wrapped_stage
{
public:
    rate_matched_decoder(std::unique_ptr<siso> mother,
                         std::shared_ptr<const std::vector<int>> sent,
                         std::size_t coded_bits,
                         bool repeats_bits)
        : wrapped_stage(std::move(mother), mother->data_size(), coded_bits),
          d_sent_indices(std::move(sent)),
          d_pieces(pieces_of(*d_sent_indices)),
          d_received(repeats_bits ? d_sent_indices->size() * lanes() : 0),
          d_soft_buffer(d_inner->coded_size() * lanes())
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        const std::vector<int>& sent = *d_sent_indices;
        const bool adds_copies = !d_received.empty();
        if (adds_copies || io.coded_prior.empty())
            std::fill(d_soft_buffer.begin(), d_soft_buffer.end(), 0.0F);
        if (adds_copies) {
            simd::add_llrs(io.coded_prior, {}, d_received);
            accumulate(d_received, sent, lanes(), d_soft_buffer);
        } else if (!io.coded_prior.empty()) {
            for (const auto& [first, bits, is_run] : d_pieces) {
                const float* from = &io.coded_prior[first * lanes()];
                if (is_run)
                    std::copy_n(from, bits * lanes(),
                                &d_soft_buffer[sent[first] * lanes()]);
                else
                    scatter_rows(from, std::span(sent).subspan(first, bits), lanes(),
                                 d_soft_buffer.data(), lanes());
            }
        }
        d_extrinsic.resize(io.coded_extrinsic.empty() ? 0 : d_soft_buffer.size());
        d_inner->update({ io.data_prior, d_soft_buffer, io.data_extrinsic, d_extrinsic },
                        active);
        if (!d_extrinsic.empty())
            feed_back(io.coded_extrinsic);
    }

    void feed_back(std::span<float> extrinsics)
    {
        // A repeated bit learns from its other copies too.
        if (!d_received.empty())
            std::transform(d_extrinsic.begin(), d_extrinsic.end(), d_soft_buffer.begin(),
                           d_extrinsic.begin(), std::plus());
        gather_rows(d_extrinsic.data(), *d_sent_indices, lanes(), extrinsics.data(),
                    lanes());
        simd::subtract_priors(extrinsics, d_received,
                              extrinsics.first(d_received.size()));
        std::ranges::fill(extrinsics.subspan(d_sent_indices->size() * lanes()),
                          -limits::llr);
    }

    std::shared_ptr<const std::vector<int>> d_sent_indices;
    std::vector<sent_piece> d_pieces;
    simd::buffer<float> d_received; //!< clipped; empty unless a bit is sent twice
    simd::buffer<float> d_soft_buffer;
    simd::buffer<float> d_extrinsic;
};

} // namespace

rate_matched_code::rate_matched_code(channel_code::sptr mother,
                                     std::vector<int> sent_indices,
                                     int multiple_of)
    : d_mother(std::move(mother))
{
    const int mother_bits = not_null("mother", d_mother)->coded_bits();
    in_range("multiple_of", multiple_of, 1, limits::coded_bits);
    const std::size_t blocks = (sent_indices.size() + multiple_of - 1) / multiple_of;
    d_coded_bits = static_cast<int>(in_range(
        "the coded bits in a frame", blocks * multiple_of, 1, limits::coded_bits));
    std::vector<bool> is_sent(mother_bits);
    for (const int index : sent_indices) {
        d_repeats_bits |=
            is_sent[in_range("each of sent_indices", index, 0, mother_bits - 1)];
        is_sent[index] = true;
    }
    d_sent_indices = std::make_shared<std::vector<int>>(std::move(sent_indices));
}

void rate_matched_code::combine(std::span<const float> llrs,
                                std::span<float> soft_buffer) const
{
    require_size("llrs", llrs.size(), coded_bits());
    require_size("soft_buffer", soft_buffer.size(), d_mother->coded_bits());
    std::vector<float> clipped(llrs.size());
    simd::add_llrs(llrs, {}, clipped);
    accumulate(clipped, *d_sent_indices, 1, soft_buffer);
}

void rate_matched_code::encode(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded) const
{
    require_size("coded", coded.size(), coded_bits());
    std::vector<std::uint8_t> mother_codeword(d_mother->coded_bits());
    d_mother->encode(data, mother_codeword);
    select(mother_codeword, coded);
}

void rate_matched_code::encode_sliced(std::span<const std::uint8_t> data,
                                      std::span<std::uint8_t> coded,
                                      int frames) const
{
    std::vector<std::uint8_t> mother_codeword(d_mother->coded_bits());
    d_mother->encode_sliced(data, mother_codeword, frames);
    select(mother_codeword, coded);
}

void rate_matched_code::select(std::span<const std::uint8_t> mother_codeword,
                               std::span<std::uint8_t> coded) const
{
    gather_rows(mother_codeword.data(), *d_sent_indices, 1, coded.data(), 1);
    std::fill(coded.begin() + std::ssize(*d_sent_indices), coded.end(), 0);
}

std::unique_ptr<siso> rate_matched_code::decoder_for(std::size_t frames) const
{
    return std::make_unique<rate_matched_decoder>(
        d_mother->make_decoder(frames), d_sent_indices, d_coded_bits, d_repeats_bits);
}

} // namespace gr::iterlink
