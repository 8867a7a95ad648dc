// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder for a batch, with the same window of every frame in one vector. Its
// interleaver then moves whole vectors.
#include "coding/turbo/turbo_iterations.h"
#include "simd/llrs.h"

namespace gr::iterlink {
namespace {

template <class Message>
class turbo_batch final : public batch_siso, private turbo_iterations<Message>
{
public:
    turbo_batch(std::shared_ptr<const parallel_concatenation> parts, std::size_t lanes)
        : base(std::move(parts), lanes, lanes, false),
          d_messages(d_parts->word_bits() * lanes)
    {
    }

    //! A frame that has converged would go on changing its messages beside the others.
    bool can_resume() const override { return false; }

    void update(const soft_io& io, lane_mask active) override
    {
        read(io.coded_prior);
        base::forget(d_kept);
        lane_mask early = 0;
        for (int iteration = 1; active != 0; ++iteration) {
            base::iterate(d_kept);
            const lane_mask finished = iteration == d_parts->config.iterations ? active
                                       : d_parts->config.stop_early
                                           ? base::converged(d_kept, active)
                                           : 0;
            if (finished != 0 && finished != active) {
                for (std::size_t side = 0; side < 2; ++side)
                    copy_lanes(d_kept[side].extrinsic, finished, d_early[side]);
                early |= finished;
            }
            simd::for_each_lane(
                finished, [&](std::size_t lane) { d_iterations[lane] = iteration; });
            active &= ~finished;
        }
        for (std::size_t side = 0; side < 2 && early != 0; ++side)
            copy_lanes(d_early[side], early, d_kept[side].extrinsic);
        write(io);
    }

    decoding_report report(std::size_t lane) const override
    {
        return { d_iterations[lane] };
    }

private:
    using base = turbo_iterations<Message>;
    using base::d_constituents;
    using base::d_data_bits;
    using base::d_layout;
    using base::d_parts;
    using format = message_format<Message>;

    void read(std::span<const float> llrs)
    {
        format::from_llrs(llrs, d_messages);
        with_lanes(d_layout.lanes, [&](auto lanes) {
            base::distribute([&](std::size_t start, std::span<const std::uint32_t> cells,
                                 Message* to) {
                for (const std::uint32_t cell : cells)
                    std::memcpy(to + cell, &d_messages[start++ * lanes],
                                lanes * sizeof(Message));
            });
        });
    }

    void copy_lanes(const simd::buffer<Message>& rows,
                    lane_mask copied,
                    simd::buffer<Message>& copy) const
    {
        copy.resize(rows.size());
        if constexpr (std::is_same_v<Message, float>)
            simd::copy_lanes(rows, d_layout.lanes, copied, copy);
        else
            simd::copy_fixed_lanes(
                std::array{ simd::fixed_lanes<Message>{ rows.data(), copied } }, copy);
    }

    void write(const soft_io& io)
    {
        const std::size_t lanes = d_layout.lanes;
        for (std::size_t first = 0; first < d_data_bits; first += piece_bits) {
            const std::size_t bits = std::min(piece_bits, d_data_bits - first);
            const auto collect = [&](std::size_t side,
                                     std::span<const std::uint32_t> cells) {
                const auto llrs = std::span(d_llrs[side]).first(bits * lanes);
                gather(cells.subspan(first, bits), lanes, d_kept[side].extrinsic.data(),
                       d_messages.data());
                format::to_llrs(std::span(d_messages).first(llrs.size()), llrs);
                return llrs;
            };
            const std::span<float> sums = collect(0, base::all_cells());
            base::add_second(sums, collect(1, base::d_second_cell_of));
            simd::add_llrs(sums, io.coded_prior.subspan(first * lanes, sums.size()),
                           io.data_extrinsic.subspan(first * lanes, sums.size()));
        }
    }

    //! The bits whose LLRs are put together at once, in the first-level cache.
    static constexpr std::size_t piece_bits = 64;

    typename base::batch d_kept;
    //! Each decoder's extrinsics of the frames that finished before the last one.
    std::array<simd::buffer<Message>, 2> d_early;
    std::array<double, simd::most_lanes> d_iterations{};
    simd::buffer<Message> d_messages;
    std::array<simd::buffer<float>, 2> d_llrs{
        simd::buffer<float>(piece_bits * simd::most_lanes),
        simd::buffer<float>(piece_bits* simd::most_lanes)
    };
};

} // namespace

std::unique_ptr<batch_siso>
make_turbo_batch(std::shared_ptr<const parallel_concatenation> parts, std::size_t lanes)
{
    const bool fixed = parts->config.algorithm == bcjr_algorithm::max_log;
    if (parts->config.codewords > 1 || parts->crc != crc_type::none ||
        lanes != simd::lanes_of(fixed ? sizeof(simd::fixed_llr) : sizeof(float)))
        return nullptr;
    if (fixed)
        return std::make_unique<turbo_batch<simd::fixed_llr>>(std::move(parts), lanes);
    return std::make_unique<turbo_batch<float>>(std::move(parts), lanes);
}

} // namespace gr::iterlink
