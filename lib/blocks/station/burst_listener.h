// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/devices/radio_tags.h"
#include "blocks/packets/pdu_messages.h"
#include "blocks/station/signal_fields.h"
#include "blocks/station/tap_ports.h"
#include "blocks/support/ordered_jobs.h"
#include "blocks/support/stream_block.h"
#include "radio/station/burst_reader.h"
#include "radio/station/station.h"
#include "util/checks.h"

namespace gr::iterlink {

/*!
 * The way from a block's inputs, one for each antenna, through a station to decoded
 * bursts. Several threads read them at once. It gives its owner the taps' ports.
 *
 * GNU Radio does not call a sink whose input buffer is empty, not even at the end of the
 * stream, so bursts that were still being decoded would never be delivered. This class
 * therefore processes the newest sample but leaves it in the buffer.
 */
template <class Reading,
          Reading (*read)(burst_reader&, received_burst, const tap_choice&)>
class burst_listener
{
public:
    //! If `live`, it drops bursts rather than hold the input up.
    burst_listener(gr::block& owner,
                   double sample_rate,
                   bool live,
                   const receiver_setup& setup)
        : d_owner(owner),
          d_live(live),
          d_station(owner.input_signature()->max_streams(), sample_rate),
          d_found(owner),
          d_taps(owner, live),
          d_jobs(usual_threads(), [&] { return burst_reader(setup); })
    {
        instruction_set(); // a bad ITERLINK_SIMD throws here, and not in the block's
                           // thread
        d_station.expect_pauses(true);
        owner.set_tag_propagation_policy(gr::block::TPP_DONT);
        owner.message_port_register_out(stats_port());
    }

    void start()
    {
        if (inputs_are_new(d_owner))
            d_held = 0;
        d_has_ended = false;
    }
    void stop() { d_jobs.wait(); }

    //! If `owner_has_work`, the block is called even without new samples.
    void forecast(gr_vector_int& required, bool owner_has_work)
    {
        const bool has_work = owner_has_work || d_jobs.has_result() || should_peek();
        for (std::size_t port = 0; port < required.size(); ++port)
            required[port] =
                d_held + (has_work || input_is_done(static_cast<int>(port)) ? 0 : 1);
        // The scheduler asks again after so many milliseconds.
        d_owner.set_blkd_input_timer_value(!d_jobs.empty()                   ? 1
                                           : d_station.samples_to_peek() > 0 ? 5
                                                                             : 250);
    }

    /*!
     * Consumes the input, and gives the bursts that have been decoded since the last
     * call. It first shows each burst that it finds to `admits`, which may turn it away.
     */
    template <class Admits>
    std::vector<Reading> listen(const gr_vector_int& available,
                                const gr_vector_const_void_star& inputs,
                                const Admits& admits)
    {
        std::vector<Reading> heard;
        decode(std::chrono::milliseconds(d_live || d_waiting.empty() ? 0 : 50), heard);
        if (!d_live && !d_waiting.empty())
            return heard;

        const int items = std::min(common_items(available), 1 << 16);
        d_is_caught_up = items == common_items(available);
        bool ends = false;
        for (int port = 0; port < std::ssize(available); ++port)
            ends = ends || input_ends_after(d_owner, port, items);
        if (items > d_held)
            queue(take_samples(items, inputs), admits);
        else if (should_peek() && !ends)
            queue(d_station.peek(), admits);
        d_has_ended = ends;
        if (ends)
            queue(d_station.finish(), admits);
        do
            decode(std::chrono::milliseconds(ends ? 50 : 0), heard);
        while (ends && !d_jobs.empty());
        return heard;
    }

    //! Whether the input has ended. listen() then gives every burst that is left.
    bool has_ended() const { return d_has_ended; }
    //! Whether every burst that has been found has been given.
    bool is_idle() const { return d_jobs.empty() && d_waiting.empty(); }
    //! Whether the last listen() took all the samples that were there.
    bool is_caught_up() const { return d_is_caught_up; }
    station& radio() { return d_station; }
    const station& radio() const { return d_station; }
    std::int64_t dropped_bursts() const { return d_dropped; }
    const tap_ports& taps() const { return d_taps; }

    //! It grows whenever one of the counts in signal_report() does.
    std::int64_t events() const
    {
        const skipped_headers skipped = d_station.report().skipped;
        return d_dropped + skipped.newer + skipped.absurd + d_station.clock().gaps();
    }
    std::vector<message_field> signal_report(const received_burst& last) const
    {
        air_report air = d_station.report();
        air.quality = last.quality;
        air.is_ofdm = last.ofdm.has_value();
        std::vector<message_field> fields = signal_fields(air, d_station.clock().gaps());
        fields.emplace_back("dropped_bursts", d_dropped);
        return fields;
    }

private:
    bool input_is_done(int port) const
    {
        const auto reader = d_owner.detail()->input(port);
        const gr::thread::scoped_lock guard(*reader->mutex());
        return reader->done();
    }

    // It waits longer before a longer search, so that a slow source costs a share of one
    // core.
    bool should_peek() const
    {
        constexpr double least_pause = 0.02;
        constexpr double pause_per_sample = 3e-7;
        const auto samples = static_cast<double>(d_station.samples_to_peek());
        return samples > 0 &&
               steady_seconds() > d_last_input + least_pause + pause_per_sample * samples;
    }

    std::vector<received_burst> take_samples(int items,
                                             const gr_vector_const_void_star& inputs)
    {
        read_time_tags(d_owner, d_held, items, d_station.samples(), d_station.clock());
        const auto all = port_spans<const sample>(inputs, items);
        std::vector<received_burst> found =
            d_station.hear(spans_of<const sample>(all, d_held));
        d_owner.consume_each(items - 1);
        d_held = 1;
        d_last_input = steady_seconds();
        return found;
    }

    template <class Admits>
    void queue(std::vector<received_burst> bursts, const Admits& admits)
    {
        constexpr std::size_t most_waiting_symbols = 1 << 20;
        for (received_burst& burst : bursts) {
            d_found.announce(burst);
            if (!admits(burst))
                continue;
            if (d_live && d_waiting_symbols > most_waiting_symbols) {
                d_dropped += burst.second_reading ? 0 : 1;
                continue;
            }
            d_waiting_symbols += burst.payload[0].size();
            d_waiting.push_back(std::move(burst));
        }
    }

    void decode(std::chrono::milliseconds patience, std::vector<Reading>& heard)
    {
        while (auto decoded = d_jobs.collect(std::exchange(patience, {})))
            heard.push_back(std::move(*decoded));
        for (; !d_waiting.empty() && !d_jobs.full(); d_waiting.pop_front()) {
            d_waiting_symbols -= d_waiting.front().payload[0].size();
            const tap_choice taps =
                d_waiting.front().second_reading ? tap_choice() : d_taps.wanted();
            d_jobs.start([burst = std::move(d_waiting.front()),
                          taps](burst_reader& reader) mutable {
                return read(reader, std::move(burst), taps);
            });
        }
    }

    gr::block& d_owner;
    bool d_live;
    station d_station;
    burst_port d_found;
    tap_ports d_taps;
    std::deque<received_burst> d_waiting;
    std::size_t d_waiting_symbols = 0;
    ordered_jobs<burst_reader, Reading> d_jobs;

    int d_held = 0; //!< samples that are used but not consumed: 0 or 1
    double d_last_input = 0;
    bool d_is_caught_up = true;
    bool d_has_ended = false;
    std::int64_t d_dropped = 0;
};

} // namespace gr::iterlink
