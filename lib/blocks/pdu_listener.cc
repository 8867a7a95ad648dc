// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/pdu_listener.h"

#include "blocks/pdu_messages.h"
#include "blocks/signal_fields.h"
#include "blocks/stream_block.h"
#include "util/checks.h"

#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink {

pdu_listener::pdu_listener(gr::block& owner,
                           pdu_service service,
                           double sample_rate,
                           bool live,
                           const parameter_values& parameters)
    : d_owner(owner),
      d_live(live),
      d_clock(in_range("sample_rate", sample_rate, 0, 1e9)),
      d_scanner(owner.input_signature()->max_streams()),
      d_jobs(usual_threads(), [&] { return pdu_reader(parameters); }),
      d_assembler(service)
{
    instruction_set(); // a bad ITERLINK_SIMD throws here, and not in the block's thread
    owner.set_tag_propagation_policy(gr::block::TPP_DONT);
}

void pdu_listener::start()
{
    if (inputs_are_new(d_owner))
        d_held = 0;
    d_has_ended = false;
}

bool pdu_listener::input_is_done(int port) const
{
    const auto reader = d_owner.detail()->input(port);
    const gr::thread::scoped_lock guard(*reader->mutex());
    return reader->done();
}

// It waits longer before a longer search, so that a slow source costs a share of one
// core.
bool pdu_listener::should_peek() const
{
    constexpr double least_pause = 0.02;
    constexpr double pause_per_sample = 3e-7;
    const auto samples = static_cast<double>(d_scanner.samples_to_peek());
    return samples > 0 &&
           steady_seconds() > d_last_input + least_pause + pause_per_sample * samples;
}

void pdu_listener::forecast(gr_vector_int& required, bool owner_has_work)
{
    const bool has_work = owner_has_work || d_jobs.has_result() || should_peek();
    for (std::size_t port = 0; port < required.size(); ++port)
        required[port] =
            d_held + (has_work || input_is_done(static_cast<int>(port)) ? 0 : 1);
    // The scheduler asks again after so many milliseconds.
    d_owner.set_blkd_input_timer_value(!d_jobs.empty()                   ? 1
                                       : d_scanner.samples_to_peek() > 0 ? 5
                                                                         : 250);
}

std::vector<heard_burst> pdu_listener::listen(const gr_vector_int& available,
                                              const gr_vector_const_void_star& inputs)
{
    std::vector<heard_burst> heard;
    decode(std::chrono::milliseconds(d_live || d_waiting.empty() ? 0 : 50), heard);
    if (!d_live && !d_waiting.empty())
        return heard;

    const int items = std::min(common_items(available), 1 << 16);
    d_is_caught_up = items == common_items(available);
    bool ends = false;
    for (int port = 0; port < std::ssize(available); ++port)
        ends = ends || input_ends_after(d_owner, port, items);
    if (items > d_held)
        take_samples(items, inputs);
    else if (should_peek() && !ends)
        queue(d_scanner.peek());
    if (ends)
        queue(d_scanner.finish());
    do
        decode(std::chrono::milliseconds(ends ? 50 : 0), heard);
    while (ends && !d_jobs.empty());
    d_has_ended = ends;
    return heard;
}

void pdu_listener::take_samples(int items, const gr_vector_const_void_star& inputs)
{
    const std::uint64_t first = d_owner.nitems_read(0) + d_held;
    std::vector<tag_t> tags;
    d_owner.detail()->get_tags_in_range(tags, 0, first, first + items - d_held,
                                        d_owner.unique_id());
    for (const tag_t& tag : tags)
        d_clock.note(tag, samples() + static_cast<std::int64_t>(tag.offset - first));

    const auto all = port_spans<const sample>(inputs, items);
    queue(d_scanner.add(spans_of<const sample>(all, d_held)));
    d_owner.consume_each(items - 1);
    d_held = 1;
    d_last_input = steady_seconds();
}

void pdu_listener::queue(std::vector<received_burst> bursts)
{
    constexpr std::size_t most_waiting_symbols = 1 << 20;
    for (received_burst& burst : bursts) {
        if (d_live && d_waiting_symbols > most_waiting_symbols) {
            d_dropped += burst.second_reading ? 0 : 1;
            continue;
        }
        d_waiting_symbols += burst.payload[0].size();
        d_waiting.push_back(std::move(burst));
    }
}

void pdu_listener::decode(std::chrono::milliseconds patience,
                          std::vector<heard_burst>& heard)
{
    while (auto decoded = d_jobs.collect(std::exchange(patience, {})))
        heard.push_back(check(std::move(*decoded)));
    for (; !d_waiting.empty() && !d_jobs.full(); d_waiting.pop_front()) {
        d_waiting_symbols -= d_waiting.front().payload[0].size();
        d_jobs.start([burst = std::move(d_waiting.front())](pdu_reader& reader) mutable {
            return reader.read(std::move(burst));
        });
    }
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
    }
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
    if (d_clock.rate() > 0)
        fields.emplace_back("frequency_offset_hz", burst.quality.frequency_offset *
                                                       d_clock.rate() /
                                                       samples_per_symbol);
    const pmt::pmt_t metadata = dictionary_of(fields);
    const auto time = d_clock.time_at(std::max(0.0, burst.start));
    return time && *time >= 0 ? pmt::dict_add(metadata, rx_time_key(), time_tuple(*time))
                              : metadata;
}

bool pdu_listener::has_news()
{
    const skipped_headers skipped = d_scanner.skipped();
    const std::int64_t events = d_decoded + d_skipped + d_dropped + skipped.newer +
                                skipped.absurd + d_clock.gaps() +
                                d_assembler.counts().delivered;
    return std::exchange(d_events, events) != events;
}

std::vector<message_field> pdu_listener::fields() const
{
    const pdu_counts& pdus = d_assembler.counts();
    std::vector<message_field> all =
        signal_fields(d_scanner.counter(), d_last.burst.quality,
                      d_last.burst.ofdm.has_value(), d_scanner.skipped(), d_clock.gaps());
    all.insert(all.end(), { { "link", d_last.link },
                            { "bits_per_symbol", d_last.bits_per_slot },
                            { "frames", d_frames },
                            { "total_passes", d_passes },
                            { "decoded_bursts", d_decoded },
                            { "damaged_bursts", d_damaged },
                            { "dropped_bursts", d_dropped },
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
