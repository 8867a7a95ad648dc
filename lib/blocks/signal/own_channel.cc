// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/signal/own_channel.h"

#include "blocks/support/stream_block.h"
#include "util/random.h"
#include <gnuradio/iterlink/channel/noise.h>

#include <atomic>

namespace gr::iterlink {
namespace {

class own_channel_impl final : public stream_block<own_channel>
{
public:
    own_channel_impl(const modem& parts, double bits_per_slot, std::uint64_t seed)
        : gr::block("own_channel",
                    ports<sample>(parts.channel.tx_antennas),
                    parts.signal.coherent()
                        ? antennas_and_channel(parts.channel.rx_antennas,
                                               parts.channel.tx_antennas)
                        : ports<sample>(parts.channel.rx_antennas)),
          stream_block(parts.channel.tx_antennas),
          d_modem(parts),
          d_bits_per_slot(bits_per_slot),
          d_random(seed),
          d_waiting(parts.channel.tx_antennas)
    {
    }

    void set_ebn0_db(double ebn0_db) override
    {
        d_variance = noise_variance(ebn0_db) / d_bits_per_slot;
    }

private:
    void forget_input() override { d_waiting.assign(d_waiting.size(), {}); }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const auto ports = port_spans<const sample>(inputs, common_items(available));
        for (std::size_t antenna = 0; antenna < ports.size(); ++antenna)
            d_waiting[antenna].insert(d_waiting[antenna].end(), ports[antenna].begin(),
                                      ports[antenna].end());
        consume_each(common_items(available));
        if (const std::size_t frames = d_waiting[0].size() / d_modem.slots(); frames > 0)
            send(frames, d_modem.slots());
    }

    void send(std::size_t frames, std::size_t slots)
    {
        std::vector<sample> sent;
        std::vector<std::uint64_t> seeds;
        for (std::size_t frame = 0; frame < frames; ++frame) {
            seeds.push_back(d_random.next());
            for (const std::vector<sample>& antenna : d_waiting)
                std::copy_n(&antenna[frame * slots], slots, std::back_inserter(sent));
        }
        for (std::vector<sample>& antenna : d_waiting)
            antenna.erase(antenna.begin(),
                          antenna.begin() + static_cast<std::ptrdiff_t>(frames * slots));

        const std::size_t antennas = d_modem.channel.rx_antennas;
        std::vector<sample> received(frames * antennas * slots);
        std::vector<sample> gains(received.size() * d_waiting.size());
        d_modem.own_channel({ slots, d_waiting.size(), antennas, d_variance, seeds, sent,
                              received, gains });
        for (std::size_t row = 0; row < frames * antennas; ++row)
            emit(row % antennas, std::span(received).subspan(row * slots, slots));
        if (d_modem.signal.coherent())
            emit(antennas, gains);
    }

    modem d_modem;
    double d_bits_per_slot;
    std::atomic<double> d_variance = 1;
    random_stream d_random;
    std::vector<std::vector<sample>> d_waiting;
};

} // namespace

own_channel::sptr
own_channel::make(const modem& parts, double bits_per_slot, std::uint64_t seed)
{
    return gnuradio::make_block_sptr<own_channel_impl>(parts, bits_per_slot, seed);
}

} // namespace gr::iterlink
