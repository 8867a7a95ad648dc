// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packets/pdu_listener.h"

#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink {

pdu_listener::pdu_listener(gr::block& owner,
                           pdu_service service,
                           double sample_rate,
                           bool live,
                           const receiver_setup& setup)
    : burst_listener(owner, sample_rate, live, setup),
      d_assembler(service)
{
    owner.message_port_register_out(pdus_port());
}

std::vector<heard_burst> pdu_listener::hear(const gr_vector_int& available,
                                            const gr_vector_const_void_star& inputs)
{
    std::vector<heard_burst> heard;
    const auto admits_all = [](const received_burst& /*burst*/) { return true; };
    for (pdu_burst_data& decoded : listen(available, inputs, admits_all))
        heard.push_back(check(std::move(decoded)));
    return heard;
}

heard_burst pdu_listener::check(pdu_burst_data decoded)
{
    const byte_string data = std::exchange(decoded.data, {});
    const found_records records = find_records(data);
    const bool is_repeat = decoded.burst.second_reading;
    if (!decoded.refusal.empty()) {
        d_skipped += is_repeat ? 0 : 1;
        d_skip_cause = decoded.refusal;
    } else if (!is_repeat) {
        d_frames += decoded.frames;
        d_passes += decoded.total_passes;
        d_damaged += records.damaged ? 1 : 0;
        ++d_decoded;
        taps().publish(decoded, { "burst", d_decoded, d_damaged });
    }
    decoded.taps = {};
    d_last = decoded;
    return { std::move(decoded), records.damaged, d_assembler.add(records, is_repeat) };
}

pmt::pmt_t pdu_listener::metadata_of(const pdu_burst_data& decoded) const
{
    const received_burst& burst = decoded.burst;
    std::vector<message_field> fields{
        { "snr_db", burst.quality.snr_db },
        { "frequency_offset", burst.quality.frequency_offset },
        { "passes", 1.0 * decoded.total_passes / std::max(1, decoded.frames) },
        { "link", decoded.link },
        { "start", std::llround(burst.start) },
    };
    if (radio().clock().rate() > 0)
        fields.emplace_back("frequency_offset_hz", burst.quality.frequency_offset *
                                                       radio().clock().rate() /
                                                       samples_per_symbol);
    const pmt::pmt_t metadata = dictionary_of(fields);
    const auto time = radio().clock().time_at(std::max(0.0, burst.start));
    return time && *time >= 0 ? pmt::dict_add(metadata, rx_time_key(), time_tuple(*time))
                              : metadata;
}

bool pdu_listener::has_news()
{
    const std::int64_t all =
        events() + d_decoded + d_skipped + d_assembler.counts().delivered;
    return std::exchange(d_events, all) != all;
}

std::vector<message_field> pdu_listener::fields() const
{
    const pdu_counts& pdus = d_assembler.counts();
    std::vector<message_field> all = signal_report(d_last.burst);
    all.insert(all.end(), { { "link", d_last.link },
                            { "bits_per_symbol", d_last.bits_per_slot },
                            { "frames", d_frames },
                            { "total_passes", d_passes },
                            { "decoded_bursts", d_decoded },
                            { "damaged_bursts", d_damaged },
                            { "skipped_bursts", d_skipped },
                            { "skip_cause", d_skip_cause },
                            { "pdus", pdus.delivered },
                            { "lost_pdus", pdus.lost },
                            { "repeated_pdus", pdus.repeats },
                            { "newer_pdus", pdus.newer },
                            { "foreign_pdus", pdus.foreign } });
    return all;
}

} // namespace gr::iterlink
