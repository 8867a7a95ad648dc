// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/symbol_link.h"

#include "coding/llr.h"
#include "simulation/modem_simulator.h"
#include "util/checks.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

struct drawn_symbols {
    std::vector<std::uint8_t> symbols{};
    int length = 0; //!< of their codewords
};

//! Draws as many symbols as fit into a frame.
drawn_symbols draw_symbols(const vlc_frame& frame, random_stream& random)
{
    std::vector<double> thresholds = frame.code().probabilities();
    std::partial_sum(thresholds.begin(), thresholds.end(), thresholds.begin());
    std::vector<int> lengths;
    for (const std::string& word : frame.code().codewords())
        lengths.push_back(static_cast<int>(word.size()));
    const int capacity = frame.capacity();
    drawn_symbols drawn;
    drawn.symbols.reserve(capacity);
    for (;;) {
        const double draw = random.uniform() * thresholds.back();
        const auto symbol =
            std::count_if(thresholds.begin(), thresholds.end(),
                          [=](double threshold) { return threshold <= draw; });
        const int bits = lengths[symbol];
        if (drawn.length + bits > capacity)
            return drawn;
        drawn.length += bits;
        drawn.symbols.push_back(symbol);
    }
}

class symbol_simulator final : public simulator
{
public:
    symbol_simulator(vlc_frame frame, const modem& parts)
        : d_frame(std::move(frame)),
          d_modem(parts),
          d_bits(d_frame.data_bits())
    {
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        const auto [symbols, length] = draw_symbols(d_frame, random);
        d_frame.pack(symbols, d_bits);
        const decoded_frames& decoded =
            d_modem.send(d_bits, snr_db, random, frame, d_watcher);
        const std::span<const float> llrs = decoded.posteriors;
        const int errors = count_bit_errors(std::span(d_bits).first(length), llrs);
        const int distance = levenshtein_distance(symbols, d_frame.unpack(llrs));
        return { { "bits", length },
                 { "bit_errors", errors },
                 { "frame_errors", distance > 0 ? 1 : 0 },
                 { "symbols", std::ssize(symbols) },
                 { "symbol_errors", distance },
                 { "wrong_lengths", d_frame.read_length(llrs).bits != length ? 1 : 0 },
                 { "passes", decoded.total_passes() } };
    }

private:
    vlc_frame d_frame;
    modem_simulator d_modem;
    std::vector<std::uint8_t> d_bits;
};

class symbol_link final : public link
{
public:
    symbol_link(vlc_frame frame, modem parts, double bits_per_slot)
        : d_frame(std::move(frame)),
          d_modem(std::move(parts)),
          d_bits_per_slot(bits_per_slot)
    {
    }

    double bits_per_slot() const override { return d_bits_per_slot; }

    link_outline outline() const override { return link_outline::of(d_modem); }

    std::vector<link_figure> figures() const override
    {
        return { { "ser", "symbol_errors", "symbols" },
                 { "wrong_lengths", "wrong_lengths" },
                 { "mean_passes", "passes", "frames" } };
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<symbol_simulator>(d_frame, d_modem);
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        const auto source = [frame = d_frame](random_stream& random,
                                              std::span<std::uint8_t> data) {
            frame.pack(draw_symbols(frame, random).symbols, data);
        };
        return std::make_unique<exit_probe>(
            d_modem, std::make_unique<simulated_channel>(d_modem, source));
    }

private:
    vlc_frame d_frame;
    modem d_modem;
    double d_bits_per_slot;
};

} // namespace

double entropy_per_slot(const vlc_frame& frame, const modem& parts)
{
    if (frame.code().entropy() == 0)
        refuse("probabilities must leave a choice of symbols, or Eb/N0 has no meaning");
    return frame.code().entropy() / frame.code().mean_length() * frame.data_bits() /
           parts.slots();
}

link::sptr make_symbol_link(const vlc_frame& frame, const modem& parts)
{
    return std::make_shared<symbol_link>(frame, parts, entropy_per_slot(frame, parts));
}

} // namespace gr::iterlink
