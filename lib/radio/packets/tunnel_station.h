// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/packets/link_adaptation.h"
#include "radio/packets/pdu_modulator.h"
#include "radio/packets/pdu_reader.h"
#include "transport/pdus/pdu_assembler.h"
#include "transport/pdus/pdu_queue.h"
#include "transport/tunnel/arq_receiver.h"
#include "transport/tunnel/arq_sender.h"

namespace gr::iterlink {

struct tunnel_config {
    double sample_rate = 1e6;
    int antennas = 1;
    //! Without one, the mode follows the peer's reports.
    std::optional<air_link> fixed_link{};
    parameter_values waveform{}; //!< of the adaptive modes
    std::uint16_t sender = 0;
    std::uint32_t first_segment = 0;
};

struct tunnel_status {
    bool hears_peer = false;
    bool is_up = false;  //!< whether each end hears the other
    std::string mode{};  //!< in which it sends
    double air_rate = 0; //!< that mode's data bits a second, on the data subcarriers
    std::optional<double> snr_db{};
    std::optional<double> peer_snr_db{};
    arq_counts sent{};
    std::int64_t received_packets = 0;
    std::int64_t received_bytes = 0;
    std::int64_t damaged_bursts = 0;
    std::int64_t unusable_packets = 0; //!< of a later version, or malformed
    std::int64_t peer_restarts = 0;
    bool peer_is_taken = false;    //!< whether the peer answers another end
    std::int64_t other_bursts = 0; //!< of further ends on the peer's frequency
    std::optional<std::uint16_t> other_sender{}; //!< the last of those
};

/*!
 * One end of a tunnel, between packets and bursts. It has no clock and no thread: `now`
 * is a count of samples, so it runs alike on a radio and in a simulation.
 *
 * It has one peer at a time, and takes data only from a peer that names it as its own.
 */
class tunnel_station
{
public:
    explicit tunnel_station(const tunnel_config& config);

    //! Queues a packet for the peer, or drops and counts it.
    void offer(byte_string packet, std::int64_t now);
    //! Takes a burst and the PDUs that it gave. Returns the peer's packets that it frees.
    std::vector<byte_string> hear(const pdu_burst_data& burst,
                                  bool damaged,
                                  std::span<const arrived_pdu> pdus,
                                  std::int64_t now);

    //! The next burst, if there is anything to say. Call it whenever the air is free.
    std::optional<antenna_symbols> next_burst(std::int64_t now);

    tunnel_status status(std::int64_t now) const;

private:
    struct peer_state {
        std::uint16_t sender;
        arq_receiver receiver;
        double last_report = 0;
        tunnel_report report{};
    };

    double seconds(std::int64_t samples) const;
    bool hears_peer(double now) const;
    bool is_up(double now) const;
    std::size_t mode_index(double now) const;
    double air_rate(std::size_t mode) const;
    bool is_stranger(std::span<const arrived_pdu> pdus, double now) const;
    void take_report(std::uint16_t sender,
                     tunnel_report report,
                     double now,
                     std::vector<byte_string>& packets);
    void owe_report(double now);
    tunnel_report own_report(double now) const;

    tunnel_config d_config;
    std::vector<pdu_modulator> d_modes;
    double d_slots_per_sample;
    pdu_queue d_outgoing;
    arq_sender d_sender;
    std::optional<peer_state> d_peer;
    std::optional<peer_state> d_former_peer; //!< it may only have faded
    mode_chooser d_chooser;
    std::int64_t d_bursts_sent = 0;
    double d_last_sent = -1e9;
    std::uint8_t d_last_detected = 0; //!< the number of the peer's latest burst
    double d_report_due = INFINITY;
    tunnel_status d_totals;
};

} // namespace gr::iterlink
