// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/polar/polar_decoder.h"

#include "coding/stages/rows.h"
#include "simd/llrs.h"

#include <utility>

namespace gr::iterlink {
namespace {

/*!
 * Plain successive cancellation decodes most words, with a frame in each lane. Only a
 * word that fails its CRC gets a list, with a path in each lane.
 */
class polar_decoder final : public siso
{
public:
    polar_decoder(std::shared_ptr<const polar_plan> plan,
                  std::size_t list,
                  const stage_shape& shape)
        : siso(shape),
          d_plan(std::move(plan)),
          d_list(list),
          d_received(coded_size() * lanes()),
          d_llrs(d_plan->length() * lanes()),
          d_inputs(d_plan->length()),
          d_paths(d_plan->length()),
          d_data(d_plan->segments * d_plan->segment_bits)
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        simd::add_llrs(io.coded_prior, {}, d_received);
        d_valid = active;
        for (std::size_t segment = 0; segment < d_plan->segments; ++segment) {
            combine(&d_received[segment * d_plan->sent.size() * lanes()]);
            d_valid &= decode_segment(active);
            for (std::size_t bit = 0; bit < d_plan->segment_bits; ++bit)
                d_data[segment * d_plan->segment_bits + bit] =
                    d_inputs[d_plan->information[bit]];
        }
        simd::decisions_to_llrs(std::span(d_data).subspan(d_plan->fillers), lanes(),
                                d_valid, io.data_extrinsic);
    }

    decoding_report report_of(std::size_t lane) const override
    {
        return { .crc_valid = (d_valid >> lane & 1) != 0 };
    }

    //! Undoes the rate matching, into the kernels' LLRs of the opposite sign.
    void combine(const float* received)
    {
        constexpr float surely_zero = 1e9F;
        std::ranges::fill(d_llrs, 0);
        with_lanes(lanes(), [&](auto width) {
            for (const std::size_t place : d_plan->sent) {
                std::array<float, width> row;
                std::copy_n(std::exchange(received, received + width), width(),
                            row.begin());
                for (std::size_t lane = 0; lane < width; ++lane)
                    d_llrs[place * width + lane] -= row[lane];
            }
            for (const std::size_t place : d_plan->shortened)
                std::fill_n(&d_llrs[place * width], width(), surely_zero);
        });
    }

    //! Leaves each lane's decisions in d_inputs, and returns those that pass the checks.
    lane_mask decode_segment(lane_mask active)
    {
        constexpr std::size_t short_list = 8;
        simd::cancel_successively(d_plan->tree, d_llrs, lanes(), d_scratch, d_inputs);
        lane_mask valid = to_inputs(d_inputs);
        simd::for_each_lane(d_list > 1 ? active & ~valid : 0, [&](std::size_t lane) {
            const std::vector<float> llrs = lane_of(d_llrs, lanes(), lane);
            if ((d_list > short_list && decode_list(llrs, short_list, lane)) ||
                decode_list(llrs, d_list, lane))
                valid |= lane_mask{ 1 } << lane;
        });
        // A word of which too little is known would pass as all zeros.
        simd::bit_row any_ones = 0;
        for (const simd::bit_row input : d_inputs)
            any_ones |= input;
        simd::for_each_lane(
            active & valid & ~lane_mask{ any_ones }, [&](std::size_t lane) {
                const std::size_t unknown =
                    std::ranges::count(lane_of(d_llrs, lanes(), lane), 0.0F);
                if (d_plan->length() - d_plan->shortened.size() - unknown <
                    d_plan->information.size())
                    valid ^= lane_mask{ 1 } << lane;
            });
        return valid;
    }

    //! Gives the lane the likeliest path that passes the checks, or else the likeliest.
    bool decode_list(std::span<const float> llrs, std::size_t list, std::size_t lane)
    {
        std::array<float, simd::longest_polar_list> metrics{};
        simd::cancel_with_list(d_plan->tree, llrs, std::span(metrics).first(list),
                               d_scratch, d_paths);
        const lane_mask valid = to_inputs(d_paths);
        const auto rank = [&](std::size_t path) {
            return std::pair((valid >> path & 1) == 0, metrics[path]);
        };
        std::size_t best = 0;
        for (std::size_t path = 1; path < list; ++path)
            best = rank(path) < rank(best) ? path : best;
        const simd::bit_row own = 1U << lane;
        std::ranges::transform(d_inputs, d_paths, d_inputs.begin(),
                               [=](simd::bit_row frames, simd::bit_row paths) {
                                   return (frames & ~own) | (paths >> best & 1) << lane;
                               });
        return (valid >> best & 1) != 0;
    }

    //! Turns outputs into inputs, and returns the slices that pass the checks.
    lane_mask to_inputs(std::span<simd::bit_row> bits) const
    {
        polar_transform(bits);
        simd::bit_row wrong = 0;
        d_plan->each_check_bit(bits, [&](simd::bit_row input, simd::bit_row expected) {
            wrong |= input ^ expected;
        });
        return ~wrong;
    }

    std::shared_ptr<const polar_plan> d_plan;
    std::size_t d_list;
    simd::buffer<float> d_received;
    simd::buffer<float> d_llrs; //!< of one segment's outputs
    simd::buffer<float> d_scratch;
    std::vector<simd::bit_row> d_inputs;
    std::vector<simd::bit_row> d_paths;
    std::vector<simd::bit_row> d_data;
    lane_mask d_valid = 0;
};

} // namespace

std::unique_ptr<siso> make_polar_decoder(std::shared_ptr<const polar_plan> plan,
                                         std::size_t list,
                                         const stage_shape& shape)
{
    return std::make_unique<polar_decoder>(std::move(plan), list, shape);
}

} // namespace gr::iterlink
