// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/burst_synchroniser.h>

#include "blocks/devices/radio_tags.h"
#include "blocks/station/burst_input_block.h"
#include "blocks/station/burst_search.h"
#include "blocks/station/signal_fields.h"
#include "blocks/station/tap_ports.h"
#include "blocks/support/stream_block.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class burst_synchroniser_impl final : public stream_block<burst_synchroniser>
{
public:
    explicit burst_synchroniser_impl(int rx_antennas)
        : gr::block(
              "burst_synchroniser",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<sample>(rx_antennas)),
          stream_block(rx_antennas),
          d_station(rx_antennas)
    {
        message_port_register_out(stats_port());
        buffer_whole_bursts(*this);
    }

    bool stop() override
    {
        d_search.wait();
        return true;
    }

private:
    bool busy() const override { return !d_search.empty(); }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        // GNU Radio notices that the decoder has ended only once its buffer is full, and
        // no further burst may ever come.
        if (output_is_abandoned(*this))
            return end_this_run();
        const int items = std::min(common_items(available), 1 << 16);
        collect(std::chrono::milliseconds(items == 0 || d_search.full() ? 1 : 0));
        if (items == 0 || d_search.full())
            return;
        read_time_tags(*this, 0, items, d_station.samples(), d_station.clock());
        d_search.add(port_spans<const sample>(inputs, items), false);
        consume_each(items);
    }

    void finish() override
    {
        d_search.add({}, true);
        while (busy())
            collect(std::chrono::seconds(1));
    }

    void collect(std::chrono::milliseconds patience)
    {
        while (auto found = d_search.collect(std::exchange(patience, {})))
            pass_on(found->bursts, found->report);
    }

    void pass_on(std::vector<received_burst>& bursts, const air_report& air)
    {
        for (received_burst& burst : bursts) {
            d_found.announce(burst);
            const antenna_symbols payload = std::exchange(burst.payload, {});
            add_item_tag(
                0, next_item(0), burst_key(),
                pmt::make_any(announced_burst{ std::move(burst), payload[0].size() }));
            for (std::size_t port = 0; port < payload.size(); ++port)
                emit(port, payload[port]);
        }
        const std::int64_t gaps = d_station.clock().gaps();
        const std::int64_t events =
            air.bursts + air.skipped.newer + air.skipped.absurd + gaps;
        if (std::exchange(d_events, events) != events)
            publish(*this, stats_port(), signal_fields(air, gaps));
    }

    station d_station;
    burst_search d_search{ d_station };
    burst_port d_found{ *this };
    std::int64_t d_events = 0;
};

} // namespace

burst_synchroniser::sptr burst_synchroniser::make(int rx_antennas)
{
    return gnuradio::make_block_sptr<burst_synchroniser_impl>(rx_antennas);
}

} // namespace gr::iterlink
