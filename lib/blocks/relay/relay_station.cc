// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/relay/relay_station.h>

#include "blocks/relay/slotted_block.h"
#include "blocks/station/tap_ports.h"

#include <deque>

namespace gr::iterlink {
namespace {

class relay_station_impl final : public slotted_block<relay_station>
{
public:
    relay_station_impl(const two_way_link& link, double sample_rate, double lead)
        : gr::block("relay_station", ports<sample>(1), ports<sample>(1)),
          slotted_block(link, sample_rate, lead),
          d_frames(link.burst_frames()),
          d_reader(link)
    {
    }

private:
    static constexpr std::size_t most_waiting = 4;

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        listen(port_spans<const sample>(inputs, available[0])[0]);
    }

    void receive(const received_burst& burst) override
    {
        std::optional<relayed_burst> relayed = d_reader.read(burst, d_taps.wanted());
        if (!relayed)
            return;
        if (relayed->forwarded > 0 && d_waiting.size() < most_waiting) {
            d_waiting.push_back(std::move(relayed->broadcast));
            d_forwarded += relayed->forwarded;
        }
        publish(*this, stats_port(),
                { { "exchanges", d_exchanges += d_frames },
                  { "forwarded", d_forwarded },
                  { "total_passes", d_passes += relayed->total_passes },
                  { "snr_db", burst.quality.snr_db },
                  { "gain", std::abs(relayed->second_path) },
                  { "phase", std::arg(relayed->second_path) },
                  { "first_carrier", relayed->frequency_offsets[0] },
                  { "second_carrier", relayed->frequency_offsets[1] } });
        d_failed += d_frames - relayed->forwarded;
        d_taps.publish(*relayed, { "frame", d_exchanges, d_failed });
    }

    std::vector<sample> transmit(std::int64_t slot) override
    {
        if (slot % 2 == 0 || d_waiting.empty())
            return {};
        std::vector<sample> broadcast = std::move(d_waiting.front());
        d_waiting.pop_front();
        return broadcast;
    }

    int d_frames;
    uplink_reader d_reader;
    tap_ports d_taps{ *this, true };
    std::deque<std::vector<sample>> d_waiting;
    std::int64_t d_exchanges = 0;
    std::int64_t d_forwarded = 0;
    std::int64_t d_failed = 0; //!< frames whose CRC was not valid
    std::int64_t d_passes = 0;
};

} // namespace

relay_station::sptr
relay_station::make(const two_way_link& link, double sample_rate, double lead)
{
    return gnuradio::make_block_sptr<relay_station_impl>(link, sample_rate, lead);
}

} // namespace gr::iterlink
