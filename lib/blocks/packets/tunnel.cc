// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/tunnel.h>

#include "blocks/devices/sink_events.h"
#include "blocks/devices/sink_listeners.h"
#include "blocks/packets/pdu_listener.h"
#include "blocks/packets/pdu_messages.h"
#include "blocks/station/burst_outlet.h"
#include "radio/packets/tunnel_station.h"
#include "util/checks.h"

#include <random>

namespace gr::iterlink {
namespace {

receiver_setup setup_for(const tunnel_config& config)
{
    std::vector<air_link> links;
    if (config.fixed_link)
        links.push_back(*config.fixed_link);
    // A retransmission comes sooner than a long struggle with a damaged burst would end.
    return receiver_setup({ { "refinements", "1" } }, links);
}

class tunnel_impl final : public tunnel
{
public:
    tunnel_impl(const tunnel_config& config, double lead, bool continuous)
        : gr::block("tunnel",
                    ports<sample>(in_range("antennas", config.antennas, 1, 2)),
                    ports<sample>(config.antennas)),
          d_station(config),
          d_listener(
              *this, pdu_service::tunnel, config.sample_rate, true, setup_for(config)),
          d_outlet(*this),
          d_inlet(
              *this,
              [this](byte_span packet, auto /*time*/) {
                  d_station.offer({ packet.begin(), packet.end() }, now());
                  d_has_new_packet = true;
                  return true; // the station counts its drops, which TCP needs
              },
              [] {}),
          d_rate(config.sample_rate),
          d_lead(in_range("lead", lead, 0, 1)),
          d_continuous(continuous),
          d_is_timed(config.antennas > 1 && !continuous)
    {
        d_listener.radio().expect_pauses(false);
        on_sink_events(*this, [this](const sink_event& event) {
            d_was_late = d_was_late || event.late;
        });
    }

    bool start() override
    {
        let_listeners_outlive_sinks(*this);
        d_listener.start();
        d_outlet.restart();
        return true;
    }

    bool stop() override
    {
        d_listener.stop();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        d_listener.forecast(required, !d_outlet.empty() || d_has_new_packet);
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        for (const heard_burst& burst : d_listener.hear(available, inputs))
            deliver(burst);
        if (d_listener.has_ended())
            return WORK_DONE;
        d_has_new_packet = false;
        // Behind a backlog of samples, its clock would be slow.
        if (d_outlet.empty() && d_listener.is_caught_up())
            transmit();
        if (now() >= d_next_report) {
            adapt_lead();
            report();
        }
        return d_outlet.write(noutput_items, outputs);
    }

private:
    std::int64_t now() const { return d_listener.radio().samples(); }

    void deliver(const heard_burst& burst)
    {
        const std::vector<byte_string> packets =
            d_station.hear(burst.decoded, burst.damaged, burst.pdus, now());
        const pmt::pmt_t metadata = d_listener.metadata_of(burst.decoded);
        for (const byte_string& packet : packets)
            message_port_pub(pdus_port(), pdu_message(metadata, packet));
    }

    // A burst is made only when the one before is nearly out. So its report is fresh, and
    // packets wait in the station's short queue, not in the device's long one.
    void transmit()
    {
        station& radio = d_listener.radio();
        burst_schedule& schedule = radio.schedule();
        schedule.set_lead(d_is_timed || d_continuous ? d_lead + d_extra_lead : 0);
        if (!schedule.is_due(radio.now(), std::max(4096 / d_rate, 0.004)))
            return;
        std::optional<antenna_symbols> burst = d_station.next_burst(now());
        if (d_continuous) {
            const std::size_t length =
                burst ? (*burst)[0].size() : schedule.silence_due(radio.now());
            if (burst)
                d_outlet.put(std::move(*burst));
            else if (length > 0)
                d_outlet.put_silence(length);
            schedule.add_to_stream(length, radio.now());
        } else if (burst) {
            const device_seconds start = schedule.add((*burst)[0].size(), radio.now());
            const auto time =
                radio.clock().time_at(static_cast<double>(std::round(start * d_rate)));
            d_outlet.put_tagged(std::move(*burst), d_is_timed ? time.value_or(-1) : -1);
        }
    }

    //! After a burst that reached the radio too late, the next ones are scheduled further
    //! ahead. That extra time adds to the delay, so it decays while none is late.
    void adapt_lead()
    {
        constexpr double step = 0.002;
        constexpr double most = 0.04;
        constexpr double decay = 0.995;
        d_extra_lead = std::exchange(d_was_late, false)
                           ? std::min(most, d_extra_lead + step)
                           : decay * d_extra_lead;
    }

    void report()
    {
        d_next_report = now() + std::llround(d_rate / 10);
        const tunnel_status status = d_station.status(now());
        std::vector<message_field> fields{
            { "up", status.is_up },
            { "hears_peer", status.hears_peer },
            { "mode", status.mode },
            { "air_rate", status.air_rate },
            { "sent_packets", status.sent.packets },
            { "sent_bytes", status.sent.bytes },
            { "dropped_packets", status.sent.dropped + d_inlet.refused() },
            { "retransmissions", status.sent.retransmissions },
            { "abandoned_segments", status.sent.abandoned },
            { "received_packets", status.received_packets },
            { "received_bytes", status.received_bytes },
            { "damaged_bursts", status.damaged_bursts },
            { "unusable_packets", status.unusable_packets },
            { "peer_restarts", status.peer_restarts },
            { "peer_is_taken", status.peer_is_taken },
            { "other_bursts", status.other_bursts },
            { "other_sender", status.other_sender ? *status.other_sender : -1 },
            { "overflows", d_listener.radio().clock().gaps() },
            { "dropped_bursts", d_listener.dropped_bursts() },
        };
        if (status.snr_db)
            fields.emplace(fields.begin(), "snr_db", *status.snr_db);
        if (status.peer_snr_db)
            fields.emplace(fields.begin(), "peer_snr_db", *status.peer_snr_db);
        publish(*this, stats_port(), fields);
    }

    tunnel_station d_station;
    pdu_listener d_listener;
    burst_outlet d_outlet;
    pdu_inlet d_inlet;
    double d_rate;
    double d_lead;           //!< in seconds
    double d_extra_lead = 0; //!< in seconds
    bool d_was_late = false;
    bool d_continuous;
    bool d_is_timed;
    bool d_has_new_packet = false;
    std::int64_t d_next_report = 0;
};

} // namespace

tunnel::sptr tunnel::make(double sample_rate,
                          int antennas,
                          const std::optional<air_link>& link,
                          double lead,
                          bool continuous,
                          const parameter_values& parameters)
{
    return gnuradio::make_block_sptr<tunnel_impl>(
        tunnel_config{ sample_rate, antennas, link, parameters, random_sender(),
                       std::random_device()() },
        lead, continuous);
}

} // namespace gr::iterlink
