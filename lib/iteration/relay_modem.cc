// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/relay_modem.h>

#include "coding/interleaving/spread_interleaver.h"
#include "coding/trellis/shift_register.h"
#include "simd/demapping/symbols.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/trellis/bcjr.h>

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

constexpr int repeats = relay_modem::repeats;

//! A demapper that is given no a priori information.
class without_feedback final : public siso
{
public:
    explicit without_feedback(std::unique_ptr<siso> demapper)
        : d_demapper(std::move(demapper))
    {
    }

    std::size_t data_size() const override { return d_demapper->data_size(); }
    std::size_t coded_size() const override { return d_demapper->coded_size(); }
    bool gives_coded_extrinsic() const override { return false; }
    void reset() override { d_demapper->reset(); }

private:
    void compute(const soft_io& io) override
    {
        d_demapper->update({ {}, io.coded_prior, io.data_extrinsic, io.coded_extrinsic });
    }

    std::unique_ptr<siso> d_demapper;
};

//! The repetition code on the demapper's soft symbols. Its data is the LLR of each XOR.
class symbol_repetition final : public siso
{
public:
    symbol_repetition(std::size_t bits, std::size_t word_bits)
        : d_word_bits(word_bits),
          d_posteriors(bits << word_bits),
          d_llrs(bits * word_bits)
    {
    }

    std::size_t data_size() const override { return d_llrs.size() / d_word_bits; }
    std::size_t coded_size() const override { return repeats * d_posteriors.size(); }

private:
    void compute(const soft_io& io) override
    {
        if (!io.data_prior.empty())
            refuse("the relay's receiver takes no data_prior");
        const auto copy = [&](auto symbols, int number) {
            return symbols.subspan(number % repeats * d_posteriors.size(),
                                   d_posteriors.size());
        };
        for (int number = 0; number < repeats; ++number)
            simd::multiply(copy(io.coded_prior, number + 1),
                           copy(io.coded_prior, number + 2),
                           copy(io.coded_extrinsic, number));
        simd::multiply(copy(io.coded_prior, 0), copy(io.coded_extrinsic, 0),
                       d_posteriors);
        simd::bit_extrinsics(d_word_bits, d_posteriors, {}, d_llrs);
        for (std::size_t bit = 0; bit < io.data_extrinsic.size(); ++bit)
            io.data_extrinsic[bit] = d_llrs[d_word_bits * bit];
    }

    std::size_t d_word_bits;
    simd::buffer<float> d_posteriors;
    simd::buffer<float> d_llrs;
};

std::unique_ptr<siso> inner_loop(std::unique_ptr<siso> demapper,
                                 const interleaver& order,
                                 std::unique_ptr<siso> accumulator,
                                 const relay_decoding& decoding)
{
    if (decoding.demapper_passes == 0)
        demapper = std::make_unique<without_feedback>(std::move(demapper));
    return std::make_unique<iteration_loop>(
        std::move(demapper), order, std::move(accumulator),
        loop_config{ std::max(decoding.demapper_passes, 1), false });
}

} // namespace

// A node's loop visits the demapper after every iteration of the code.
relay_modem::relay_modem(int data_bits,
                         superposed_signal signal,
                         const relay_decoding& decoding)
    : d_signal(std::move(signal)),
      d_decoding(decoding),
      d_accumulated(std::make_shared<repeat_accumulate_code>(
          repetition_code(data_bits, repeats),
          make_spread_interleaver(
              in_range("bits", data_bits, 1, limits::packet_bits), repeats, 1),
          1)),
      d_code(d_accumulated)
{
    in_range("passes", decoding.loop.passes, 1, limits::passes);
    in_range("demapper_passes", decoding.demapper_passes, 0, limits::passes);
    if (coded_bits() % d_signal.points().bits_per_point() != 0)
        refuse("bits must be even with this modulation, not {}", data_bits);
}

void relay_modem::modulate(std::span<const std::uint8_t> data,
                           std::span<sample> symbols) const
{
    std::vector<std::uint8_t> coded(coded_bits());
    d_code.encode(data, coded);
    d_signal.points().map(coded, symbols);
}

std::unique_ptr<siso> relay_modem::make_inner_receiver() const
{
    return inner_loop(d_signal.make_demapper(coded_bits()), d_code.order(),
                      make_bcjr(to_trellis(shift_register::accumulator{ 1 }),
                                { .steps = coded_bits() }),
                      d_decoding);
}

// The stages exchange probabilities of words, so the same loop serves the XOR decoder,
// whose words have one bit, and the joint decoder, whose words have two.
std::unique_ptr<iterative_stage>
relay_modem::make_relay_receiver(const loop_config& loop) const
{
    // An accumulator's state metrics converge within a few steps.
    constexpr int warm_up = 16;
    const int word_bits = d_decoding.joint ? 2 : 1;
    auto inside =
        inner_loop(d_signal.make_symbol_demapper(coded_bits(), d_decoding.joint),
                   d_code.order().widened(1 << word_bits),
                   make_symbol_bcjr(to_trellis(shift_register::accumulator{ word_bits }),
                                    { .steps = coded_bits(), .warm_up = warm_up }),
                   d_decoding);
    return std::make_unique<iteration_loop>(
        std::move(inside), d_accumulated->order().widened(1 << word_bits),
        std::make_unique<symbol_repetition>(data_bits(), word_bits), loop);
}

modem relay_modem::hop() const
{
    return { std::make_shared<interleaved_code>(d_code),
             space_time_code(d_signal.points()),
             { .model = fading_model::none },
             d_decoding.loop };
}

} // namespace gr::iterlink
