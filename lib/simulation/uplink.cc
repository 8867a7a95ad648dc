// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/uplink.h"

#include "coding/llr.h"
#include "iteration/frame_codes/outer_stage.h"
#include "simulation/channels/subcarrier_fading.h"
#include "simulation/loop_parts.h"
#include "simulation/watched_receiver.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! Both nodes and their paths to the relay. A frame's pieces must be read in order.
class simulated_uplink final : public symbol_source
{
public:
    simulated_uplink(const relay_modem& parts, const uplink_paths& paths)
        : d_modem(parts),
          d_paths(paths.flat),
          d_data(parts.data_bits()),
          d_xor(d_data.size()),
          d_sent(2, std::vector<sample>(parts.slots()))
    {
        if (paths.multipath)
            d_multipath.emplace(paths.multipath,
                                frame_layout{ parts.slots(), 2, true, true }, 1);
    }

    void send(double snr_db, random_stream& random)
    {
        std::fill(d_xor.begin(), d_xor.end(), 0);
        for (auto& symbols : d_sent) {
            random.draw_bits(d_data);
            d_modem.modulate(d_data, symbols);
            std::transform(d_data.begin(), d_data.end(), d_xor.begin(), d_xor.begin(),
                           std::bit_xor());
        }
        d_noise = gaussian_noise(random.next());
        d_noise_variance = noise_variance(snr_db);
        if (d_multipath)
            d_multipath->restart(random.next());
    }

    const std::vector<std::uint8_t>& xor_of_data() const { return d_xor; }

    std::size_t rx_antennas() const override { return 1; }
    std::size_t slots() const override { return d_sent[0].size(); }

    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override
    {
        const auto sent = spans_of<const sample>(d_sent, first, symbols[0].size());
        if (d_multipath)
            d_multipath->apply(sent, symbols, channel);
        else
            d_paths.apply(sent[0], sent[1], symbols[0], channel);
        d_noise.add(symbols[0], d_noise_variance);
        return d_noise_variance;
    }

private:
    relay_modem d_modem;
    two_way_paths d_paths;
    std::optional<subcarrier_fading> d_multipath;
    std::vector<std::uint8_t> d_data;
    std::vector<std::uint8_t> d_xor;
    antenna_symbols d_sent;
    gaussian_noise d_noise{ 0 };
    double d_noise_variance = 0;
};

class uplink_simulator final : public simulator
{
public:
    uplink_simulator(const relay_modem& parts, const uplink_paths& paths)
        : d_uplink(parts, paths),
          d_receiver(parts)
    {
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        d_uplink.send(snr_db, random);
        const std::vector<std::uint8_t>& sent = d_uplink.xor_of_data();
        const decoded_frames& decoded = d_receiver.decode(d_uplink, sent, d_watcher);
        const int errors = count_bit_errors(sent, decoded.posteriors);
        return { { "bits", std::ssize(sent) },
                 { "bit_errors", errors },
                 { "frame_errors", errors > 0 ? 1 : 0 },
                 { "passes", decoded.total_passes() } };
    }

private:
    simulated_uplink d_uplink;
    watched_receiver d_receiver;
};

//! The joint decoder exchanges no bit LLRs, so it has a demapper's curve and no more.
loop_parts parts_of(const relay_modem& parts, const uplink_paths& paths)
{
    const auto send = [=](double snr_db, random_stream& random) {
        simulated_uplink uplink(parts, paths);
        frame_detector detector(parts.signal(), parts.coded_bits());
        uplink.send(snr_db, random);
        const auto observations = as_floats(detector.observe(uplink, 0));
        std::vector<std::uint8_t> repeated(parts.coded_bits());
        probed_frame frame{ repeated,
                            repeated,
                            { observations.begin(), observations.end() } };
        parts.code().repetition().encode(uplink.xor_of_data(), repeated);
        parts.code().order().interleave(repeated, frame.inner_data);
        parts.hop().code->encode(uplink.xor_of_data(), frame.labels);
        return frame;
    };
    loop_stages stages{ .inner = parts.make_inner_receiver(),
                        .inner_is_demapper = false };
    if (!parts.decoding().joint)
        stages.outers.push_back(
            behind_interleaver(parts.code().repetition(), parts.code().order()));
    return { send,
             parts.signal().make_demapper(parts.coded_bits()),
             parts.signal().points().bits_per_point(),
             parts.slots(),
             parts.decoding().loop.passes,
             std::move(stages) };
}

class uplink final : public link
{
public:
    uplink(relay_modem parts, uplink_paths paths)
        : d_modem(std::move(parts)),
          d_paths(std::move(paths))
    {
    }

    double bits_per_slot() const override
    {
        return 1.0 * d_modem.data_bits() / d_modem.slots();
    }

    link_outline outline() const override { return { d_modem.decoding().loop.passes }; }

    std::vector<link_figure> figures() const override
    {
        return { { "mean_passes", "passes", "frames" } };
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<uplink_simulator>(d_modem, d_paths);
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        return std::make_unique<exit_probe>(parts_of(d_modem, d_paths));
    }

private:
    relay_modem d_modem;
    uplink_paths d_paths;
};

} // namespace

link::sptr make_uplink(const relay_modem& parts, const uplink_paths& paths)
{
    return std::make_shared<uplink>(parts, paths);
}

} // namespace gr::iterlink
