// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/symbol_link.h"

#include "coding/llr.h"
#include "link/modem_simulator.h"

#include <numeric>

namespace gr::iterlink {
namespace {

class symbol_simulator final : public simulator
{
public:
    explicit symbol_simulator(const vlc_link& parts)
        : d_frame(parts.frame),
          d_modem(parts.inner),
          d_thresholds(d_frame.code().probabilities()),
          d_bits(d_frame.data_bits())
    {
        std::partial_sum(d_thresholds.begin(), d_thresholds.end(), d_thresholds.begin());
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        const int length = draw_symbols(random);
        d_frame.pack(d_symbols, d_bits);
        const std::span<const float> llrs = d_modem.send(d_bits, snr_db, random);
        const int errors = wrong_decisions(std::span(d_bits).first(length), llrs);
        const int distance = levenshtein_distance(d_symbols, d_frame.unpack(llrs));
        return { { "bits", length },
                 { "bit_errors", errors },
                 { "frame_errors", distance > 0 ? 1 : 0 },
                 { "symbols", std::ssize(d_symbols) },
                 { "symbol_errors", distance },
                 { "wrong_lengths", d_frame.read_length(llrs).bits != length ? 1 : 0 },
                 { "passes", d_modem.passes_used() } };
    }

private:
    //! As many as fit. Returns their bits.
    int draw_symbols(random_stream& random)
    {
        d_symbols.clear();
        for (int length = 0;;) {
            const double drawn = random.uniform() * d_thresholds.back();
            const auto symbol =
                std::count_if(d_thresholds.begin(), d_thresholds.end(),
                              [=](double threshold) { return threshold <= drawn; });
            const int bits = static_cast<int>(d_frame.code().codewords()[symbol].size());
            if (length + bits > d_frame.capacity())
                return length;
            length += bits;
            d_symbols.push_back(symbol);
        }
    }

    vlc_frame d_frame;
    modem_simulator d_modem;
    std::vector<double> d_thresholds;
    std::vector<std::uint8_t> d_symbols;
    std::vector<std::uint8_t> d_bits;
};

class symbol_link final : public link
{
public:
    explicit symbol_link(vlc_link parts) : d_parts(std::move(parts)) {}

    double bits_per_slot() const override { return d_parts.bits_per_slot(); }

    std::vector<link_figure> figures() const override
    {
        return { { "ser", "symbol_errors", "symbols" },
                 { "wrong_lengths", "wrong_lengths" },
                 { "mean_passes", "passes", "frames" } };
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<symbol_simulator>(d_parts);
    }

private:
    vlc_link d_parts;
};

} // namespace

link::sptr make_symbol_link(const vlc_link& parts)
{
    return std::make_shared<symbol_link>(parts);
}

} // namespace gr::iterlink
