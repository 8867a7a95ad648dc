// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/polar/polar_code.h>

#include "coding/polar/polar_decoder.h"
#include "coding/stages/rows.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class polar_code final : public channel_code
{
public:
    polar_code(int coded_bits, int data_bits, int list)
        : d_coded_bits(coded_bits),
          d_data_bits(data_bits),
          d_list(in_range("list", list, 1, int{ simd::longest_polar_list })),
          d_plan(std::make_shared<polar_plan>(coded_bits, data_bits))
    {
    }

    int data_bits() const override { return d_data_bits; }
    int coded_bits() const override { return d_coded_bits; }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        require_size("data", data.size(), data_bits());
        require_size("coded", coded.size(), coded_bits());
        encode_sliced(data, coded, 1);
        for (std::uint8_t& bit : coded)
            bit &= 1;
    }

    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int /*frames*/) const override
    {
        const polar_plan& plan = *d_plan;
        coded.back() = 0; // two segments leave an odd bit over
        for (std::size_t segment = 0; segment < plan.segments; ++segment) {
            std::array<std::uint8_t, simd::longest_polar_word> storage{};
            const std::span word(storage.data(), plan.length());
            const std::size_t fillers = segment == 0 ? plan.fillers : 0;
            const auto places =
                std::span(plan.information).first(plan.segment_bits).subspan(fillers);
            scatter_rows(data.data(), places, 1, word.data(), 1);
            data = data.subspan(places.size());
            plan.each_check_bit(
                word, [](std::uint8_t& input, std::uint8_t sum) { input = sum; });
            polar_transform(word);
            gather_rows(word.data(), plan.sent, 1, &coded[segment * plan.sent.size()], 1);
        }
    }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        const std::size_t lanes = frames > 2 ? simd::lanes_of(sizeof(float)) : 1;
        return make_polar_decoder(d_plan, d_list,
                                  { static_cast<std::size_t>(d_data_bits),
                                    static_cast<std::size_t>(d_coded_bits), lanes,
                                    false });
    }

    int d_coded_bits;
    int d_data_bits;
    int d_list;
    std::shared_ptr<const polar_plan> d_plan;
};

} // namespace

channel_code::sptr nr_polar_code(int coded_bits, int data_bits, int list)
{
    return std::make_shared<polar_code>(coded_bits, data_bits, list);
}

} // namespace gr::iterlink
