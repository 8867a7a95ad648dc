// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/node_station.h>

#include "blocks/relay/slotted_block.h"
#include "radio/relay/relay_exchange.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class node_station_impl final : public slotted_block<node_station>
{
public:
    node_station_impl(const two_way_link& link,
                      bool second,
                      double sample_rate,
                      double lead)
        : gr::block("node_station", samples_and_bytes(), samples_and_bytes()),
          slotted_block(link, sample_rate, lead),
          d_exchange(link, second),
          d_burst_packets(link.burst_frames()),
          d_burst_bytes(d_exchange.burst_bytes())
    {
    }

private:
    static io_signature::sptr samples_and_bytes()
    {
        return io_signature::makev(2, 2, { sizeof(sample), 1 });
    }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const std::size_t count =
            std::min<std::size_t>(available[1], d_burst_bytes - d_next.size());
        std::copy_n(static_cast<const std::uint8_t*>(inputs[1]), count,
                    std::back_inserter(d_next));
        consume(1, static_cast<int>(count));
        listen({ static_cast<const sample*>(inputs[0]),
                 static_cast<std::size_t>(available[0]) });
        if (d_next.size() < d_burst_bytes && input_drained(*this, 1))
            end();
    }

    void forget_input() override
    {
        slotted_block::forget_input();
        d_next.clear();
        d_exchange.forget();
    }

    std::vector<sample> transmit(std::int64_t slot) override
    {
        if (slot % 2 != 0 || d_next.size() < d_burst_bytes)
            return {};
        std::vector<sample> samples = d_exchange.send(std::exchange(d_next, {}), slot);
        emit_answers();
        return samples;
    }

    void receive(const received_burst& burst) override
    {
        d_exchange.receive(burst);
        emit_answers();
    }

    void emit_answers()
    {
        for (const relay_exchange::answer& other : d_exchange.take_answers()) {
            emit(1, other.packets);
            publish(*this, stats_port(),
                    { { "packets_seen", d_seen += d_burst_packets },
                      { "packets_kept", d_kept += other.kept } });
        }
    }

    relay_exchange d_exchange;
    int d_burst_packets;
    std::size_t d_burst_bytes;
    std::vector<std::uint8_t> d_next;
    std::int64_t d_seen = 0;
    std::int64_t d_kept = 0;
};

} // namespace

node_station::sptr
node_station::make(const two_way_link& link, bool second, double sample_rate, double lead)
{
    return gnuradio::make_block_sptr<node_station_impl>(link, second, sample_rate, lead);
}

} // namespace gr::iterlink
