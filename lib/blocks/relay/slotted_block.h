// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/devices/radio_tags.h"
#include "blocks/devices/sink_listeners.h"
#include "blocks/support/stream_block.h"
#include "radio/relay/relay_bursts.h"
#include "radio/station/station.h"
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
          d_lead(lead),
          d_slot_samples(relay_slot_samples(link)),
          d_station(std::make_unique<station>(1, sample_rate, lead))
    {
        const std::int64_t lead_samples = std::llround(
            in_range("lead times sample_rate", lead * sample_rate, 0, 1 << 24));
        // The sink holds a burst back until it is due, and the antenna must be heard
        // meanwhile.
        this->set_min_output_buffer(0, (lead_samples + 2 * d_slot_samples + 511) / 512 *
                                           512);
        this->message_port_register_out(stats_port());
    }

    void forget_input() override
    {
        d_station = std::make_unique<station>(1, d_rate, d_lead);
    }

    virtual void receive(const received_burst& burst) = 0;
    //! The samples to send in this slot, or none for silence.
    virtual std::vector<sample> transmit(std::int64_t slot) = 0;

    void listen(std::span<const sample> samples)
    {
        // At most one slot can come due in a call.
        samples =
            samples.first(std::min<std::size_t>(samples.size(), d_slot_samples / 2));
        sample_clock& clock = d_station->clock();
        read_time_tags(*this, 0, static_cast<int>(samples.size()), d_station->samples(),
                       clock);
        for (const received_burst& burst : d_station->hear(std::array{ samples }))
            receive(burst);
        this->consume(0, static_cast<int>(samples.size()));
        const auto since = clock.first_time();
        const auto now = clock.time_at(static_cast<double>(d_station->samples()));
        if (!since || !now)
            return;
        if (const auto slot =
                d_station->schedule().due_slot(d_slot_samples, *since, *now))
            send(slot->start,
                 slot->start > *now ? transmit(slot->number) : std::vector<sample>());
    }

private:
    void send(device_seconds start, std::vector<sample> samples)
    {
        // A gap before the next slot lets the device start each burst afresh.
        samples.resize(d_slot_samples - relay_gap_samples);
        for (const tag_t& tag : transmit_tags(this->next_item(0), samples.size(), start))
            this->add_item_tag(0, tag);
        this->emit(0, samples);
    }

    double d_rate;
    double d_lead;
    std::int64_t d_slot_samples;
    std::unique_ptr<station> d_station;
};

} // namespace gr::iterlink
