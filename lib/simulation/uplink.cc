// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/uplink.h"

#include "coding/llr.h"
#include "iteration/frame_transmitter.h"
#include "simulation/bit_simulator.h"
#include "simulation/channels/subcarrier_fading.h"

#include <gnuradio/iterlink/channel/noise.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! Both nodes and their paths to the relay. A frame's pieces must be read in order.
class simulated_uplink final : public random_frames
{
public:
    simulated_uplink(const relay_modem& parts, const uplink_paths& paths)
        : d_hop(parts.hop()),
          d_slots(parts.slots()),
          d_paths(paths.flat),
          d_sent(2)
    {
        if (paths.multipath)
            d_multipath.emplace(paths.multipath,
                                frame_layout{ parts.slots(), 2, true, true }, 1);
    }

    //! Returns the XOR of both nodes' data.
    std::span<const std::uint8_t> draw(double snr_db,
                                       std::span<random_stream> randoms) override
    {
        const std::size_t bits = d_hop.code->data_bits();
        d_data.resize(randoms.size() * bits);
        d_xor.assign(d_data.size(), 0);
        for (auto& coded : d_coded) {
            for (std::size_t frame = 0; frame < randoms.size(); ++frame)
                randoms[frame].draw_bits(part_of(std::span(d_data), frame, bits));
            coded.resize(randoms.size() * d_hop.code->coded_bits());
            encode_frames(*d_hop.code, d_data, coded);
            std::transform(d_data.begin(), d_data.end(), d_xor.begin(), d_xor.begin(),
                           std::bit_xor());
        }
        d_randoms.assign(randoms.begin(), randoms.end());
        d_noise_variance = noise_variance(snr_db);
        d_started = d_offered = d_done = 0;
        return d_xor;
    }

    void offer(std::size_t frames) override { d_offered = frames; }
    std::size_t rx_antennas() const override { return 1; }
    std::size_t slots() const override { return d_offered * d_slots; }

    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override
    {
        if (first % d_slots == 0)
            start_frame();
        const constellation& points = d_hop.signal.points();
        const std::size_t bits = symbols[0].size() * points.bits_per_point();
        for (std::size_t node = 0; node < d_sent.size(); ++node) {
            d_sent[node].resize(symbols[0].size());
            points.map(std::span(d_coded[node]).subspan(d_done, bits), d_sent[node]);
        }
        d_done += bits;
        if (d_multipath)
            d_multipath->apply(spans_of<const sample>(d_sent), symbols, channel);
        else
            d_paths.apply(d_sent[0], d_sent[1], symbols[0], channel);
        d_noise.add(symbols[0], d_noise_variance);
        return d_noise_variance;
    }

private:
    void start_frame()
    {
        random_stream& random = d_randoms.at(d_started++);
        d_noise = gaussian_noise(random.next());
        if (d_multipath)
            d_multipath->restart(random.next());
    }

    modem d_hop;
    std::size_t d_slots;
    two_way_paths d_paths;
    std::optional<subcarrier_fading> d_multipath;
    std::vector<std::uint8_t> d_data;
    std::vector<std::uint8_t> d_xor;
    std::array<std::vector<std::uint8_t>, 2> d_coded;
    std::vector<random_stream> d_randoms;
    std::size_t d_started = 0; //!< frames
    std::size_t d_offered = 0;
    std::size_t d_done = 0; //!< coded bits of each node
    antenna_symbols d_sent;
    gaussian_noise d_noise{ 0 };
    double d_noise_variance = 0;
};

} // namespace

link::sptr make_uplink(const relay_modem& parts, const uplink_paths& paths)
{
    return make_bit_link(
        parts.uplink(), [=] { return std::make_unique<simulated_uplink>(parts, paths); });
}

} // namespace gr::iterlink
