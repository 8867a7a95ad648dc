// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/polar/polar_code.h>

#include "coding/llr.h"
#include "coding/polar/polar_decoder.h"
#include "coding/stages/joined_stages.h"
#include "coding/stages/rows.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class polar_code final : public channel_code
{
public:
    polar_code(int coded_bits, int data_bits, int list, int codewords)
        : d_coded_bits(coded_bits),
          d_data_bits(data_bits),
          d_list(in_range("list", list, 1, int{ simd::longest_polar_list })),
          d_plan(std::make_shared<polar_plan>(coded_bits, data_bits)),
          d_words(in_range("codewords", codewords, 1, limits::coded_bits / coded_bits))
    {
    }

    int data_bits() const override { return d_words * d_data_bits; }
    int coded_bits() const override { return d_words * d_coded_bits; }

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
        for (int word = 0; word < d_words; ++word)
            encode_word(part_of(data, word, d_data_bits),
                        part_of(coded, word, d_coded_bits));
    }

private:
    void encode_word(std::span<const std::uint8_t> data,
                     std::span<std::uint8_t> coded) const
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

    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        const auto of_word = [this](std::size_t words) {
            const std::size_t lanes = words > 2 ? simd::lanes_of(sizeof(float)) : 1;
            return make_polar_decoder(
                d_plan, d_list,
                { .data_size = static_cast<std::size_t>(d_data_bits),
                  .coded_size = static_cast<std::size_t>(d_coded_bits),
                  .lanes = lanes,
                  .gives_coded_extrinsic = false,
                  .same_in_every_layout = true });
        };
        return make_words_decoder(of_word, d_words, frames);
    }

    int d_coded_bits; //!< of a word
    int d_data_bits;
    int d_list;
    std::shared_ptr<const polar_plan> d_plan;
    int d_words;
};

} // namespace

channel_code::sptr nr_polar_code(int coded_bits, int data_bits, int list, int codewords)
{
    return std::make_shared<polar_code>(coded_bits, data_bits, list, codewords);
}

} // namespace gr::iterlink
