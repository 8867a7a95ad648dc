// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/radio_tags.h"
#include "blocks/sink_listeners.h"
#include "blocks/stream_block.h"
#include "radio/relay/relay_bursts.h"
#include "radio/waveforms.h"
#include "util/checks.h"

namespace gr::iterlink {

/*!
 * A station of a two-way relay: input 0 is its antenna, and output 0 its transmitter. The
 * device's time is cut into slots from its zero, so stations on one clock agree without
 * any signalling. Uplinks take the even slots and broadcasts the odd. Every slot gets a
 * timed burst, if only of silence, so the outputs of stations that share a device can
 * simply be added.
 */
template <class Interface>
class slotted_block : public stream_block<Interface>
{
public:
    bool start() override
    {
        let_listeners_outlive_sinks(*this);
        return stream_block<Interface>::start();
    }

protected:
    slotted_block(const two_way_link& link, double sample_rate, double lead)
        : stream_block<Interface>(1),
          d_rate(in_range("sample_rate", sample_rate, 1, 1e9)),
          d_lead(std::llround(
              in_range("lead times sample_rate", lead * sample_rate, 0, 1 << 24))),
          d_slot_samples(relay_slot_samples(link)),
          d_detector(make_burst_detector(1))
    {
        // The sink holds a burst back until it is due, and the antenna must be heard
        // meanwhile.
        this->set_min_output_buffer(0, (d_lead + 2 * d_slot_samples + 511) / 512 * 512);
        this->message_port_register_out(stats_port());
    }

    void forget_input() override { d_next_slot.reset(); }

    virtual void receive(const received_burst& burst) = 0;
    //! The samples to send in this slot, or none for silence.
    virtual std::vector<sample> transmit(std::int64_t slot) = 0;

    void listen(std::span<const sample> samples)
    {
        // At most one slot can come due in a call.
        samples =
            samples.first(std::min<std::size_t>(samples.size(), d_slot_samples / 2));
        const std::uint64_t first = this->nitems_read(0);
        std::vector<tag_t> tags;
        this->get_tags_in_range(tags, 0, first, first + samples.size(), rx_time_key());
        for (const tag_t& tag : tags) {
            d_origin = std::llround(seconds_of(tag.value) * d_rate) -
                       static_cast<std::int64_t>(tag.offset);
            if (!d_next_slot)
                d_next_slot =
                    (d_origin + static_cast<std::int64_t>(tag.offset) + d_lead) /
                        d_slot_samples +
                    1;
        }
        for (const received_burst& burst : d_detector->add(std::array{ samples }))
            receive(burst);
        this->consume(0, static_cast<int>(samples.size()));
        const std::int64_t now =
            d_origin + static_cast<std::int64_t>(first + samples.size());
        if (d_next_slot && *d_next_slot * d_slot_samples <= now + d_lead)
            send((*d_next_slot)++, now);
    }

private:
    void send(std::int64_t slot, std::int64_t now)
    {
        const std::int64_t start = slot * d_slot_samples;
        std::vector<sample> samples =
            start > now ? transmit(slot) : std::vector<sample>();
        // A gap before the next slot lets the device start each burst afresh.
        samples.resize(d_slot_samples - relay_gap_samples);
        for (const tag_t& tag :
             transmit_tags(this->next_item(0), samples.size(), start / d_rate))
            this->add_item_tag(0, tag);
        this->emit(0, samples);
    }

    device_seconds d_rate;
    std::int64_t d_lead;
    std::int64_t d_slot_samples;
    std::int64_t d_origin = 0; //!< the device's time at item 0, in samples
    std::optional<std::int64_t> d_next_slot;
    std::unique_ptr<burst_detector> d_detector;
};

} // namespace gr::iterlink
