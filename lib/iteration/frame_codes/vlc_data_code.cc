// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_codes/vlc_data_code.h"

#include "coding/stages/joined_stages.h"
#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <cmath>

namespace gr::iterlink {
namespace {

constexpr int scrambler_bits = 8;

void scramble(std::span<std::uint8_t> bits, unsigned scrambler)
{
    std::vector<std::uint8_t> mask(bits.size());
    random_stream(scrambler).draw_bits(mask);
    std::transform(bits.begin(), bits.end(), mask.begin(), bits.begin(),
                   [](auto bit, auto flip) { return (bit ^ flip) & 1; });
}

//! The codewords of `code`, with the probabilities that random bits give the words of
//! `reader`.
variable_length_code as_read_by(const variable_length_code& reader,
                                const variable_length_code& code)
{
    if (code.entropy() == 0)
        refuse("probabilities must leave a choice of symbols to carry a file");
    std::vector<double> probabilities;
    for (const std::string& word : reader.codewords())
        probabilities.push_back(
            word.empty() ? 0 : std::ldexp(1.0, -static_cast<int>(word.size())));
    return { code.codewords(), probabilities };
}

} // namespace

class vlc_data_code::receiver final : public wrapped_stage
{
public:
    receiver(const vlc_data_code& code, std::unique_ptr<siso> inner)
        : wrapped_stage(std::move(inner), code.data_bits(), inner->coded_size()),
          d_code(code),
          d_posteriors(d_inner->data_size())
    {
    }

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        const pass_observer show = [&](std::size_t lane, std::span<const float> frame) {
            d_code.decide(frame, io.data_extrinsic);
            (*io.after_pass)(lane, io.data_extrinsic);
        };
        d_inner->update({ .coded_prior = io.coded_prior,
                          .data_posterior = d_posteriors,
                          .after_pass = io.after_pass != nullptr ? &show : nullptr });
        d_code.decide(d_posteriors, io.data_extrinsic);
    }

    vlc_data_code d_code;
    std::vector<float> d_posteriors;
};

vlc_data_code::vlc_data_code(
    const vlc_frame& frame,
    const std::function<frame_code::sptr(const vlc_frame&)>& protect)
    : d_huffman(variable_length_code::huffman(frame.code().probabilities())),
      d_frame(as_read_by(d_huffman, frame.code()), frame.data_bits()),
      d_inner(protect(d_frame))
{
    const variable_length_code& code = d_frame.code();
    const double room = d_frame.capacity() - 2 * code.longest();
    d_data_bits =
        static_cast<int>(room * code.entropy() / code.mean_length()) - scrambler_bits;
    if (d_data_bits < 1)
        refuse("a frame of {} bits is too short to carry a file with this codebook",
               frame.data_bits());
}

std::vector<std::uint8_t> vlc_data_code::symbols_of(std::span<const std::uint8_t> data,
                                                    unsigned scrambler) const
{
    std::vector<std::uint8_t> bits;
    bits.reserve(scrambler_bits + data.size());
    for (int bit = 0; bit < scrambler_bits; ++bit)
        bits.push_back(scrambler >> bit & 1);
    bits.insert(bits.end(), data.begin(), data.end());
    scramble(std::span(bits).subspan(scrambler_bits), scrambler);

    // Zeros complete the last symbol.
    std::vector<std::uint8_t> symbols;
    int node = 0;
    for (std::size_t bit = 0; bit < bits.size() || node != 0; ++bit) {
        const auto& branch = d_huffman.tree()[node][bit < bits.size() ? bits[bit] : 0];
        node = branch.node;
        if (node == 0)
            symbols.push_back(branch.symbol);
    }
    return symbols;
}

// If no scrambler fits, the frame lacks symbols, and the receiver gives LLRs of 0 for it.
void vlc_data_code::encode(std::span<const std::uint8_t> data,
                           std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), d_data_bits);
    std::vector<std::uint8_t> frame(d_frame.data_bits());
    for (unsigned scrambler = 0; scrambler < 1U << scrambler_bits; ++scrambler) {
        const std::vector<std::uint8_t> symbols = symbols_of(data, scrambler);
        if (d_frame.pack(symbols, frame) == symbols.size())
            break;
    }
    d_inner->encode(frame, coded);
}

// A wrong symbol shifts all that follow, so every bit gets the frame's weakest LLR.
void vlc_data_code::decide(std::span<const float> frame, std::span<float> data) const
{
    float weakest = limits::llr;
    for (const float llr : frame)
        weakest = std::min(weakest, std::abs(llr));
    std::vector<std::uint8_t> bits = d_huffman.encode(d_frame.unpack(frame));
    const int spare = static_cast<int>(bits.size()) - d_data_bits - scrambler_bits;
    if (spare < 0 || spare >= d_huffman.longest())
        weakest = 0;
    bits.resize(scrambler_bits + d_data_bits);
    unsigned scrambler = 0;
    for (int bit = 0; bit < scrambler_bits; ++bit)
        scrambler |= bits[bit] << bit;
    scramble(std::span(bits).subspan(scrambler_bits), scrambler);
    for (std::size_t bit = 0; bit < data.size(); ++bit)
        data[bit] = bits[scrambler_bits + bit] != 0 ? weakest : -weakest;
}

std::unique_ptr<siso> vlc_data_code::receiver_for(const detector& detection,
                                                  const loop_config& config,
                                                  std::size_t /*frames*/) const
{
    return std::make_unique<receiver>(*this, d_inner->make_receiver(detection, config));
}

} // namespace gr::iterlink
