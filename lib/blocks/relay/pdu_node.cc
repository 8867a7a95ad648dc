// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/pdu_node.h>

#include "blocks/packets/pdu_messages.h"
#include "blocks/relay/slotted_block.h"
#include "radio/relay/relay_exchange.h"
#include "transport/pdus/pdu_queue.h"

namespace gr::iterlink {
namespace {

class pdu_node_impl final : public slotted_block<pdu_node>
{
public:
    pdu_node_impl(const two_way_link& link,
                  bool second,
                  double sample_rate,
                  double lead,
                  int queue_bytes)
        : gr::block("pdu_node", ports<sample>(1), ports<sample>(1)),
          slotted_block(link, sample_rate, lead),
          d_exchange(link, second),
          d_packet_bytes(link.format.packet_bytes()),
          d_queue_bytes(in_range("queue_bytes", queue_bytes, 1, 1 << 30)),
          d_queue({ pdu_service::user, random_sender() }),
          d_inlet(
              *this,
              [this](byte_span pdu, auto time) { return queue(pdu, time.has_value()); },
              [this] { report(); })
    {
        if (d_packet_bytes < pdu_queue::least_room)
            refuse("bits must be at least {} to carry PDUs, not {}",
                   8 * pdu_queue::least_room + 32, link.modem.data_bits());
        message_port_register_out(pdus_port());
    }

private:
    bool queue(byte_span pdu, bool has_time)
    {
        if (has_time)
            refuse("it has a tx_time, and a relay's slots have fixed times");
        if (d_queue.bytes() >= d_queue_bytes)
            return false;
        d_queue.push({ pdu.begin(), pdu.end() });
        return true;
    }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        listen(port_spans<const sample>(inputs, available[0])[0]);
    }

    void forget_input() override
    {
        slotted_block::forget_input();
        d_exchange.forget();
    }

    //! The relay forwards or loses each packet on its own, so each holds whole records.
    std::vector<sample> transmit(std::int64_t slot) override
    {
        if (slot % 2 != 0)
            return {};
        byte_string packets(d_exchange.burst_bytes());
        for (std::size_t first = 0; first < packets.size(); first += d_packet_bytes) {
            const byte_string records = d_queue.take(d_packet_bytes);
            std::copy(records.begin(), records.end(), &packets[first]);
        }
        std::vector<sample> samples = d_exchange.send(std::move(packets), slot);
        deliver({});
        return samples;
    }

    void receive(const received_burst& burst) override
    {
        d_exchange.receive(burst);
        deliver(burst.quality);
    }

    void deliver(const signal_quality& quality)
    {
        for (const relay_exchange::answer& other : d_exchange.take_answers()) {
            const pmt::pmt_t metadata = dictionary_of({ { "snr_db", quality.snr_db } });
            for (std::size_t first = 0; first < other.packets.size();
                 first += d_packet_bytes)
                for (const arrived_pdu& pdu : d_assembler.add(find_records(
                         byte_span(other.packets).subspan(first, d_packet_bytes))))
                    message_port_pub(pdus_port(), numbered_pdu_message(metadata, pdu));
            d_seen += static_cast<std::int64_t>(other.packets.size() / d_packet_bytes);
            d_kept += other.kept;
            report();
        }
    }

    void report()
    {
        publish(*this, stats_port(),
                { { "packets_seen", d_seen },
                  { "packets_kept", d_kept },
                  { "pdus", d_assembler.counts().delivered },
                  { "lost_pdus", d_assembler.counts().lost },
                  { "dropped_pdus", d_inlet.dropped() } });
    }

    relay_exchange d_exchange;
    std::size_t d_packet_bytes;
    std::size_t d_queue_bytes;
    pdu_queue d_queue;
    pdu_assembler d_assembler{ pdu_service::user };
    pdu_inlet d_inlet;
    std::int64_t d_seen = 0;
    std::int64_t d_kept = 0;
};

} // namespace

pdu_node::sptr pdu_node::make(const two_way_link& link,
                              bool second,
                              double sample_rate,
                              double lead,
                              int queue_bytes)
{
    return gnuradio::make_block_sptr<pdu_node_impl>(link, second, sample_rate, lead,
                                                    queue_bytes);
}

} // namespace gr::iterlink
