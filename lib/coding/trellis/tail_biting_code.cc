// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/trellis/tail_biting_code.h>

#include "coding/stages/joined_stages.h"
#include "coding/trellis/shift_register.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! Fills `unrolled` from a circle of values, whose first lands at index `start`.
template <class Value>
void unroll_circle(std::span<const Value> circle,
                   std::size_t start,
                   std::span<Value> unrolled)
{
    for (std::size_t done = 0; done < unrolled.size();) {
        const auto rest = circle.subspan((done + circle.size() - start % circle.size()) %
                                         circle.size());
        const std::size_t count = std::min(rest.size(), unrolled.size() - done);
        std::copy_n(rest.begin(), count, &unrolled[done]);
        done += count;
    }
}

class circular_decoder final : public wrapped_stage
{
public:
    circular_decoder(std::unique_ptr<siso> unrolled, const channel_code& code)
        : wrapped_stage(std::move(unrolled), code.data_bits(), code.coded_bits())
    {
    }

private:
    void compute(const soft_io& io, lane_mask active) override
    {
        const std::size_t extra_steps = d_inner->data_size() - data_size();
        const auto longer = [&](std::size_t index, std::size_t size) {
            d_unrolled[index].resize(size + size / data_size() * extra_steps);
            return std::span(d_unrolled[index]);
        };
        const auto with_circle = [&](std::size_t index, std::span<const float> circle) {
            const std::span<float> all = longer(index, circle.size());
            unroll_circle(circle, (all.size() - circle.size()) / 2, all);
            return all;
        };
        const soft_io all{ with_circle(0, io.data_prior), with_circle(1, io.coded_prior),
                           longer(2, io.data_extrinsic.size()),
                           longer(3, io.coded_extrinsic.size()) };
        d_inner->update(all, active);
        const auto take_middle = [](std::span<const float> from, std::span<float> to) {
            std::ranges::copy(from.subspan((from.size() - to.size()) / 2, to.size()),
                              to.begin());
        };
        take_middle(all.data_extrinsic, io.data_extrinsic);
        take_middle(all.coded_extrinsic, io.coded_extrinsic);
    }

    std::array<simd::buffer<float>, 4> d_unrolled;
};

class circular_code final : public channel_code
{
public:
    circular_code(const trellis& graph,
                  int data_bits,
                  bcjr_algorithm algorithm,
                  int warm_up)
        : d_memory(shift_register::memory(graph.states())),
          d_encoder(graph,
                    d_memory + in_range("a tail-biting code's data bits",
                                        data_bits,
                                        d_memory + 1,
                                        limits::coded_bits),
                    algorithm,
                    warm_up,
                    false),
          d_wrap(warm_up == 0 ? bcjr_warm_up(graph) : warm_up)
    {
        in_range("the coded bits that its decoder runs over",
                 std::int64_t{ data_bits + 2 * d_wrap } * graph.coded_bits(), 1,
                 limits::coded_bits);
    }

    int data_bits() const override { return d_encoder.data_bits() - d_memory; }
    int coded_bits() const override
    {
        return data_bits() * d_encoder.graph().coded_bits();
    }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        require_size("data", data.size(), data_bits());
        require_size("coded", coded.size(), coded_bits());
        encode_sliced(data, coded, 1);
    }

    // The last data bits go first too, to fill the shift register.
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override
    {
        std::vector<std::uint8_t> inputs(d_encoder.data_bits());
        std::vector<std::uint8_t> outputs(d_encoder.coded_bits());
        unroll_circle<std::uint8_t>(data, d_memory, inputs);
        d_encoder.encode_sliced(inputs, outputs, frames);
        std::ranges::copy(std::span(outputs).last(coded.size()), coded.begin());
    }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        bcjr_config config = d_encoder.config();
        config.steps = data_bits() + 2 * d_wrap;
        config.first_state = bcjr_config::any_state;
        return std::make_unique<circular_decoder>(
            make_bcjr(d_encoder.graph(), config, frames), *this);
    }

    int d_memory;
    trellis_code d_encoder;
    int d_wrap; //!< the steps that the decoder adds at each end
};

} // namespace

channel_code::sptr tail_biting_code(const std::vector<int>& generators,
                                    int data_bits,
                                    bcjr_algorithm algorithm,
                                    int warm_up)
{
    return std::make_shared<circular_code>(trellis::convolutional(generators), data_bits,
                                           algorithm, warm_up);
}

} // namespace gr::iterlink
