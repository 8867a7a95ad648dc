// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_synchroniser.h>

#include "blocks/burst_search.h"
#include "blocks/burst_tags.h"
#include "blocks/sample_clock.h"
#include "blocks/signal_fields.h"
#include "blocks/stream_block.h"
#include "blocks/tap_ports.h"
#include "util/checks.h"
#include "waveform/burst_counter.h"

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
          d_search(rx_antennas)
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
        d_clock.note_tags(*this, 0, items, std::exchange(d_samples, d_samples + items));
        d_search.add(port_spans<const sample>(inputs, items));
        consume_each(items);
    }

    void finish() override
    {
        d_search.finish();
        while (busy())
            collect(std::chrono::seconds(1));
    }

    void collect(std::chrono::milliseconds patience)
    {
        while (auto found = d_search.collect(std::exchange(patience, {})))
            pass_on(found->bursts, found->skipped);
    }

    void pass_on(std::vector<received_burst>& bursts, const skipped_headers& skipped)
    {
        for (received_burst& burst : bursts) {
            d_counter.add(burst);
            add_item_tag(0, next_item(0), burst_key(), burst_tag_value(burst));
            add_item_tag(0, next_item(0), burst_signal_key(), burst_signal_value(burst));
            d_found.announce(burst);
            if (burst.second_reading)
                add_item_tag(0, next_item(0), second_reading_key(), pmt::PMT_T);
            for (std::size_t port = 0; port < burst.payload.size(); ++port)
                emit(port, burst.payload[port]);
            d_quality = burst.quality;
            d_is_ofdm = burst.ofdm.has_value();
        }
        const std::int64_t events =
            d_counter.received() + skipped.newer + skipped.absurd + d_clock.gaps();
        if (std::exchange(d_events, events) != events)
            publish(
                *this, stats_port(),
                signal_fields(d_counter, d_quality, d_is_ofdm, skipped, d_clock.gaps()));
    }

    burst_search d_search;
    burst_counter d_counter;
    signal_quality d_quality; //!< of the last burst
    bool d_is_ofdm = false;
    burst_port d_found{ *this };
    sample_clock d_clock{ 0 };
    std::int64_t d_samples = 0;
    std::int64_t d_events = 0;
};

} // namespace

burst_synchroniser::sptr burst_synchroniser::make(int rx_antennas)
{
    return gnuradio::make_block_sptr<burst_synchroniser_impl>(rx_antennas);
}

} // namespace gr::iterlink
