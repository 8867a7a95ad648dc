// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simulation/bit_link.h>

#include "coding/llr.h"
#include "simulation/loop_parts.h"
#include "simulation/modem_simulator.h"

namespace gr::iterlink {
namespace {

std::string level_count(const char* what, std::size_t level)
{
    return what + std::to_string(level + 1);
}

class bit_simulator final : public simulator
{
public:
    explicit bit_simulator(const modem& parts)
        : d_modem(parts),
          d_level_bits(parts.code->level_bits()),
          d_data(parts.code->data_bits())
    {
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        const std::span data(d_data);
        random.draw_bits(data);
        const decoded_frames& decoded = d_modem.send(data, snr_db, random, d_watcher);
        const std::span<const float> llrs = decoded.posteriors;
        const auto errors_in = [&](std::size_t first, std::size_t count) {
            return count_bit_errors(data.subspan(first, count), llrs.subspan(first));
        };

        const int errors = errors_in(0, data.size());
        frame_counts counts{ { "bits", std::ssize(data) },
                             { "bit_errors", errors },
                             { "frame_errors", errors > 0 ? 1 : 0 },
                             { "passes", decoded.total_passes() } };
        for (std::size_t level = 0, first = 0; level < d_level_bits.size();
             first += d_level_bits[level++]) {
            counts[level_count("bits ", level)] = d_level_bits[level];
            counts[level_count("errors ", level)] = errors_in(first, d_level_bits[level]);
        }
        return counts;
    }

private:
    modem_simulator d_modem;
    std::vector<int> d_level_bits;
    std::vector<std::uint8_t> d_data;
};

class bit_link final : public link
{
public:
    explicit bit_link(modem parts) : d_modem(std::move(parts)), d_slots(d_modem.slots())
    {
    }

    double bits_per_slot() const override { return d_modem.code->data_bits() / d_slots; }

    link_outline outline() const override { return link_outline::of(d_modem); }

    std::vector<link_figure> figures() const override
    {
        std::vector<link_figure> figures;
        for (std::size_t level = 0; level < d_modem.code->level_bits().size(); ++level)
            figures.push_back({ "ber_by_level", level_count("errors ", level),
                                level_count("bits ", level), true });
        figures.push_back({ "mean_passes", "passes", "frames" });
        return figures;
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<bit_simulator>(d_modem);
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        return std::make_unique<exit_probe>(parts_of(d_modem));
    }

private:
    modem d_modem;
    double d_slots;
};

} // namespace

link::sptr make_bit_link(const modem& parts) { return std::make_shared<bit_link>(parts); }

} // namespace gr::iterlink
