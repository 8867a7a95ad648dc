// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/devices/signal_monitor.h"

#include "blocks/support/ports.h"

#include <volk/volk.h>

#include <atomic>
#include <cmath>

namespace gr::iterlink {
namespace {

class signal_monitor_impl final : public signal_monitor
{
public:
    explicit signal_monitor_impl(int antennas)
        : gr::sync_block("signal_monitor", ports<sample>(antennas), ports<sample>(0)),
          d_newest{ antenna_symbols(antennas) },
          d_loudest(d_newest)
    {
    }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& /*outputs*/) override
    {
        if (d_to_skip > 0) {
            const auto skipped = std::min<std::int64_t>(items, d_to_skip);
            d_to_skip -= skipped;
            d_samples += skipped;
            return static_cast<int>(skipped);
        }
        const std::size_t count =
            std::min<std::size_t>(items, stretch_samples - d_newest.size());
        for (std::size_t antenna = 0; antenna < inputs.size(); ++antenna) {
            const auto* in = static_cast<const sample*>(inputs[antenna]);
            d_newest.samples[antenna].reserve(stretch_samples);
            d_newest.samples[antenna].insert(d_newest.samples[antenna].end(), in,
                                             in + count);
            sample energy;
            volk_32fc_x2_conjugate_dot_prod_32fc(&energy, in, in, count);
            d_newest.energy += std::isfinite(energy.real()) ? energy.real() : 0;
        }
        if (d_newest.size() == stretch_samples) {
            if (d_newest.energy >= d_loudest.energy)
                std::swap(d_newest, d_loudest);
            for (auto& antenna : d_newest.samples)
                antenna.clear();
            d_newest.energy = 0;
            d_to_skip = d_is_relaxed ? 7 * stretch_samples : 0;
        }
        d_samples += static_cast<std::int64_t>(count);
        return static_cast<int>(count);
    }

    void relax() override { d_is_relaxed = true; }

    std::int64_t samples() const override { return d_samples; }

    converter_use converter() const override
    {
        converter_use highest;
        for (const auto& antenna : loudest())
            if (const converter_use use = converter_use_of(antenna);
                use.has_numbers && use.peak >= highest.peak)
                highest = use;
        return highest;
    }

    std::optional<signal_sighting> survey(const signal_band& expected) const override
    {
        std::optional<signal_sighting> best;
        for (const auto& antenna : loudest()) {
            const auto sighting = find_signal(antenna, expected);
            if (sighting && (!best || sighting->kind > best->kind))
                best = sighting;
            if (best && best->kind == sighting_kind::bursts)
                break;
        }
        return best;
    }

private:
    //! Two preambles of the usual bursts at 16 samples a symbol.
    static constexpr std::size_t stretch_samples = 1 << 20;

    struct stretch {
        antenna_symbols samples;
        double energy = 0;

        std::size_t size() const { return samples[0].size(); }
        double power() const { return energy / static_cast<double>(size()); }
    };

    //! The last stretch is shorter, so it must be clearly louder.
    const antenna_symbols& loudest() const
    {
        const bool last_is_louder = d_newest.size() > stretch_samples / 32 &&
                                    d_newest.power() > 1.2 * d_loudest.power();
        return d_loudest.size() == 0 || last_is_louder ? d_newest.samples
                                                       : d_loudest.samples;
    }

    stretch d_newest;
    stretch d_loudest;
    std::int64_t d_samples = 0;
    std::int64_t d_to_skip = 0;
    std::atomic<bool> d_is_relaxed = false;
};

} // namespace

signal_monitor::sptr signal_monitor::make(int antennas)
{
    return gnuradio::make_block_sptr<signal_monitor_impl>(antennas);
}

} // namespace gr::iterlink
