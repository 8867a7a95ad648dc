// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_synchroniser.h>

#include "blocks/radio_tags.h"
#include "blocks/stream_block.h"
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
          d_finder(rx_antennas)
    {
        message_port_register_out(stats_port());
    }

private:
    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const int items = std::min(common_items(available), 1 << 16);
        // A USRP tags its time at the start, and again after each gap.
        std::vector<tag_t> times;
        get_tags_in_window(times, 0, nitems_read(0) == 0 ? 1 : 0, items, rx_time_key());
        d_overflows += std::ssize(times);
        pass_on(d_finder.add(port_spans<const sample>(inputs, items)));
        consume_each(items);
    }

    void finish() override { pass_on(d_finder.finish()); }

    void pass_on(std::vector<found_burst> bursts)
    {
        for (found_burst& burst : bursts) {
            std::vector<std::uint8_t> label = burst.header.write();
            label.insert(label.end(), burst.description.begin(), burst.description.end());
            add_item_tag(0, next_item(0), burst_key(),
                         pmt::init_u8vector(label.size(), label));
            for (std::size_t port = 0; port < burst.payload.size(); ++port)
                emit(port, burst.payload[port]);
            d_last = std::move(burst);
        }
        const finder_counts& counts = d_finder.counts();
        const std::int64_t events =
            counts.bursts + counts.newer + counts.absurd + d_overflows;
        if (std::exchange(d_events, events) != events)
            publish(*this, stats_port(),
                    { { "bursts", counts.bursts },
                      { "snr_db", d_last.snr_db },
                      { "carrier_offset", d_last.carrier_offset },
                      { "clock_ppm", d_last.clock_ppm },
                      { "newer_bursts", counts.newer },
                      { "absurd_headers", counts.absurd },
                      { "overflows", d_overflows } });
    }

    burst_finder d_finder;
    found_burst d_last;
    std::int64_t d_overflows = 0;
    std::int64_t d_events = 0;
};

} // namespace

burst_synchroniser::sptr burst_synchroniser::make(int rx_antennas)
{
    return gnuradio::make_block_sptr<burst_synchroniser_impl>(rx_antennas);
}

} // namespace gr::iterlink
