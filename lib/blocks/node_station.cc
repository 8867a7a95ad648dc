// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/node_station.h>

#include "blocks/slotted_block.h"

#include <algorithm>
#include <deque>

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
          d_link(link),
          d_second(second),
          d_reader(link),
          d_burst_bytes(std::size_t{ 1 } * link.burst_frames() *
                        link.format.packet_bytes())
    {
    }

private:
    struct sent_burst {
        int number;
        std::vector<std::uint8_t> packets;
    };
    //! Half the range of burst numbers, so that no two waiting bursts share one.
    static constexpr std::size_t most_unanswered = 128;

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
        d_unanswered.clear();
    }

    std::vector<sample> transmit(std::int64_t slot) override
    {
        if (slot % 2 != 0 || d_next.size() < d_burst_bytes)
            return {};
        if (d_unanswered.size() == most_unanswered)
            answer({});
        const sent_burst& sent = d_unanswered.emplace_back(
            sent_burst{ static_cast<int>(slot / 2 % 256), std::exchange(d_next, {}) });
        return uplink_burst(d_link, sent.packets, d_second, sent.number);
    }

    void receive(const received_burst& burst) override
    {
        const auto answered = [&](const sent_burst& sent) {
            return sent.number == burst.label.number;
        };
        if (std::none_of(d_unanswered.begin(), d_unanswered.end(), answered))
            return;
        const auto both = d_reader.read(burst);
        if (both.empty())
            return;
        while (!answered(d_unanswered.front()))
            answer({});
        answer(both);
    }

    //! Gives the other node's packets for the oldest burst.
    void answer(const std::vector<std::vector<std::uint8_t>>& both)
    {
        const std::vector<std::uint8_t>& own = d_unanswered.front().packets;
        std::vector<std::uint8_t> packets(own.size());
        for (std::size_t frame = 0; frame < both.size(); ++frame) {
            const std::size_t first = frame * d_link.format.packet_bytes();
            std::transform(both[frame].begin(), both[frame].end(), &own[first],
                           &packets[first], std::bit_xor());
            d_kept += both[frame].empty() ? 0 : 1;
        }
        emit(1, packets);
        d_unanswered.pop_front();
        publish(*this, stats_port(),
                { { "packets_seen", d_seen += d_link.burst_frames() },
                  { "packets_kept", d_kept } });
    }

    two_way_link d_link;
    bool d_second;
    broadcast_reader d_reader;
    std::size_t d_burst_bytes;
    std::vector<std::uint8_t> d_next;
    std::deque<sent_burst> d_unanswered;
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
