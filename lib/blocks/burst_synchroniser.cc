// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_synchroniser.h>

#include "blocks/burst_tags.h"
#include "blocks/radio_tags.h"
#include "blocks/signal_fields.h"
#include "blocks/stream_block.h"
#include "radio/waveforms.h"
#include "util/checks.h"
#include "waveform/burst_counter.h"

#include <gnuradio/iterlink/limits.h>

#include <set>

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
          d_detector(make_burst_detector(rx_antennas))
    {
        message_port_register_out(stats_port());
    }

private:
    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const int items = std::min(common_items(available), 1 << 16);
        d_overflows += gaps_in(items);
        pass_on(d_detector->add(port_spans<const sample>(inputs, items)));
        consume_each(items);
    }

    //! A radio tags its time, its rate or both at the start, and again after each gap.
    std::int64_t gaps_in(int items)
    {
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, nitems_read(0) == 0 ? 1 : 0, items);
        std::set<std::uint64_t> offsets;
        for (const tag_t& tag : tags)
            if (pmt::eq(tag.key, rx_time_key()) || pmt::eq(tag.key, rx_rate_key()))
                offsets.insert(tag.offset);
        return std::ssize(offsets);
    }

    void finish() override { pass_on(d_detector->finish()); }

    void pass_on(std::vector<received_burst> bursts)
    {
        for (received_burst& burst : bursts) {
            d_counter.add(burst);
            add_item_tag(0, next_item(0), burst_key(), burst_tag_value(burst));
            if (burst.second_reading)
                add_item_tag(0, next_item(0), second_reading_key(), pmt::PMT_T);
            for (std::size_t port = 0; port < burst.payload.size(); ++port)
                emit(port, burst.payload[port]);
            d_quality = burst.quality;
            d_is_ofdm = burst.ofdm.has_value();
        }
        const skipped_headers skipped = d_detector->skipped();
        const std::int64_t events =
            d_counter.received() + skipped.newer + skipped.absurd + d_overflows;
        if (std::exchange(d_events, events) != events)
            publish(*this, stats_port(),
                    signal_fields(d_counter, d_quality, d_is_ofdm, skipped, d_overflows));
    }

    std::unique_ptr<burst_detector> d_detector;
    burst_counter d_counter;
    signal_quality d_quality; //!< of the last burst
    bool d_is_ofdm = false;
    std::int64_t d_overflows = 0;
    std::int64_t d_events = 0;
};

} // namespace

burst_synchroniser::sptr burst_synchroniser::make(int rx_antennas)
{
    return gnuradio::make_block_sptr<burst_synchroniser_impl>(rx_antennas);
}

} // namespace gr::iterlink
