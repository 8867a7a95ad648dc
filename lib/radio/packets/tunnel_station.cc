// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/tunnel_station.h"

#include "radio/waveforms.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

// These times hold from 1 MS/s up. At lower rates they grow with the bursts.
constexpr double idle_report_period = 0.1;
//! Reports come this often while data is unacknowledged. If the last burst of data was
//! lost, the peer learns of that only from the number of a later burst.
constexpr double busy_report_period = 0.04;
//! A reply that comes within this time shares the burst of the acknowledgement.
constexpr double report_delay = 0.004;
constexpr double silence_until_down = 0.6;
constexpr double queue_seconds = 0.08;

//! With the usual numerology, the longest payload that needs no postamble.
constexpr int tunnel_burst_slots = 19600;
constexpr std::size_t least_burst_room = 600;
//! TCP starts with ten packets at once.
constexpr std::size_t least_queue_bytes = 12000;

std::vector<pdu_modulator> modulators_of(const tunnel_config& config)
{
    in_range("a tunnel's antennas", config.antennas, 1, 2);
    std::vector<pdu_modulator> modes;
    if (const auto& link = config.fixed_link) {
        if (link->tx_antennas() > config.antennas)
            refuse("the link {} sends on {} antennas, and the tunnel has {}",
                   link->transfer().name, link->tx_antennas(), config.antennas);
        if (link->chosen().text("waveform") != "ofdm")
            refuse("a tunnel's link needs waveform=ofdm");
        if (!config.waveform.empty())
            refuse("a fixed link has its own {}", config.waveform.begin()->first);
        modes.emplace_back(*link);
        return modes;
    }
    for (const auto& [name, value] : config.waveform)
        if (name != "subcarriers" && name != "cyclic_prefix")
            refuse("a tunnel that adapts takes only subcarriers and cyclic_prefix, so {} "
                   "needs a fixed link",
                   name);
    // With a cache for each mode, memory would grow with every mode that a fade visits.
    for (const tunnel_mode& mode : tunnel_modes())
        modes.push_back(pdu_modulator(mode.link(config.antennas, config.waveform),
                                      modes.empty() ? nullptr : &modes.back()));
    return modes;
}

//! On the data subcarriers of a payload. Preambles are left out.
double slots_per_sample(const tunnel_config& config)
{
    const air_link link = config.fixed_link
                              ? *config.fixed_link
                              : tunnel_modes()[0].link(config.antennas, config.waveform);
    const waveform::sptr carrier = waveform_of(link.chosen());
    frame_layout layout = frame_layout::of(link.transfer().inner);
    layout.slots = 1 << 16;
    return 2.0 * layout.slots /
           (carrier->size({}, layout, 3).samples - carrier->size({}, layout, 1).samples);
}

} // namespace

tunnel_station::tunnel_station(const tunnel_config& config)
    : d_config(config),
      d_modes(modulators_of(config)),
      d_slots_per_sample(slots_per_sample(config)),
      d_outgoing({ pdu_service::tunnel, config.sender }),
      d_sender(config.first_segment)
{
    in_range("sample_rate", config.sample_rate, 1e3, 1e9);
}

double tunnel_station::seconds(std::int64_t samples) const
{
    return static_cast<double>(samples) / std::max(d_config.sample_rate, 1e6);
}

bool tunnel_station::hears_peer(double now) const
{
    return d_peer && now - d_peer->last_report < silence_until_down;
}

bool tunnel_station::is_up(double now) const
{
    return hears_peer(now) && d_peer->report.peer == d_config.sender;
}

std::size_t tunnel_station::mode_index(double now) const
{
    if (!is_up(now))
        return 0;
    // Reports that stay away suggest a fade, so it sends more slowly the older the last
    // is.
    const double overdue = now - d_peer->last_report - 1.5 * idle_report_period;
    const int caution = overdue > 0 ? static_cast<int>(4 + 20 * overdue) : 0;
    return std::clamp(d_peer->report.wanted_mode - caution, 0,
                      static_cast<int>(d_modes.size()) - 1);
}

double tunnel_station::air_rate(std::size_t mode) const
{
    return d_modes[mode].bits_per_slot() * d_slots_per_sample * d_config.sample_rate;
}

void tunnel_station::offer(byte_string packet, std::int64_t now)
{
    const double time = seconds(now);
    const double bytes_per_sample = air_rate(mode_index(time)) / 8 / d_config.sample_rate;
    const auto queue_bytes =
        static_cast<std::size_t>(queue_seconds / seconds(1) * bytes_per_sample);
    d_sender.offer(std::move(packet), std::max(least_queue_bytes, queue_bytes), time);
}

std::vector<byte_string> tunnel_station::hear(const pdu_burst_data& burst,
                                              bool damaged,
                                              std::span<const arrived_pdu> pdus,
                                              std::int64_t now)
{
    const double time = seconds(now);
    std::vector<byte_string> packets;
    const bool is_own = !pdus.empty() && pdus[0].id.sender == d_config.sender;
    if (!burst.refusal.empty() || is_own || (pdus.empty() && !damaged))
        return packets;
    if (is_stranger(pdus, time)) {
        ++d_totals.other_bursts;
        d_totals.other_sender = pdus[0].id.sender;
        return packets;
    }
    if (!hears_peer(time))
        d_chooser.forget();
    d_last_detected = static_cast<std::uint8_t>(burst.burst.label.number);
    d_chooser.note_burst(burst.burst.quality.snr_db, burst.rx_antennas,
                         burst.bits_per_slot, damaged, time);
    d_totals.damaged_bursts += damaged ? 1 : 0;
    if (damaged)
        owe_report(time);

    for (const arrived_pdu& pdu : pdus) {
        std::optional<tunnel_packet> packet = read_tunnel_packet(pdu.data);
        if (!packet) {
            ++d_totals.unusable_packets;
        } else if (auto* report = std::get_if<tunnel_report>(&*packet)) {
            take_report(pdu.id.sender, std::move(*report), time, packets);
        } else if (d_peer && d_peer->sender == pdu.id.sender &&
                   d_peer->report.peer == d_config.sender) {
            d_peer->receiver.add(std::get<tunnel_segment>(std::move(*packet)), packets);
            owe_report(time);
        }
    }
    d_totals.received_packets += std::ssize(packets);
    for (const byte_string& packet : packets)
        d_totals.received_bytes += std::ssize(packet);
    return packets;
}

// A restarted peer is a stranger until the old one has fallen silent. But an end that
// names us goes before a peer that does not, or four ends could each follow the next for
// ever.
bool tunnel_station::is_stranger(std::span<const arrived_pdu> pdus, double now) const
{
    if (pdus.empty() || !hears_peer(now) || pdus[0].id.sender == d_peer->sender)
        return false;
    const std::optional<tunnel_packet> first = read_tunnel_packet(pdus[0].data);
    const auto* report = first ? std::get_if<tunnel_report>(&*first) : nullptr;
    return is_up(now) || report == nullptr || report->peer != d_config.sender;
}

void tunnel_station::take_report(std::uint16_t sender,
                                 tunnel_report report,
                                 double now,
                                 std::vector<byte_string>& packets)
{
    // A former peer's segments that have been delivered must not be delivered again.
    if (d_peer && d_peer->sender != sender) {
        std::swap(d_peer, d_former_peer);
        ++d_totals.peer_restarts;
    } else if (d_peer && !d_peer->receiver.can_follow(report.oldest)) {
        ++d_totals.peer_restarts;
    }
    if (!d_peer || d_peer->sender != sender ||
        !d_peer->receiver.can_follow(report.oldest))
        d_peer.emplace(peer_state{ sender, arq_receiver(report.oldest), -1e9 });
    if (!hears_peer(now))
        owe_report(now);
    d_peer->receiver.skip_to(report.oldest, packets);
    if (report.peer == d_config.sender) {
        const std::int64_t newest = d_bursts_sent - 1;
        d_sender.acknowledge(report.received, newest - static_cast<std::uint8_t>(
                                                           newest - report.last_burst));
    }
    d_peer->last_report = now;
    d_peer->report = std::move(report);
}

void tunnel_station::owe_report(double now)
{
    d_report_due = std::min(d_report_due, now + report_delay);
}

tunnel_report tunnel_station::own_report(double now) const
{
    if (!hears_peer(now))
        return { d_sender.oldest() };
    return { d_sender.oldest(),
             d_peer->sender,
             d_last_detected,
             static_cast<std::uint8_t>(d_chooser.wanted_mode()),
             d_chooser.snr_db().value_or(0),
             d_peer->receiver.received() };
}

std::optional<antenna_symbols> tunnel_station::next_burst(std::int64_t now)
{
    const double time = seconds(now);
    d_sender.expire(time);
    const bool has_data = is_up(time) && d_sender.has_work();
    const double period =
        d_sender.awaits_acknowledgement() ? busy_report_period : idle_report_period;
    if (!has_data && time < d_report_due && time - d_last_sent < period)
        return std::nullopt;

    std::size_t mode = mode_index(time);
    d_outgoing.push(write_tunnel_packet(own_report(time)));
    if (has_data) {
        const std::size_t room = std::max(d_modes[mode].room_within(tunnel_burst_slots),
                                          d_modes[mode].filled(least_burst_room));
        for (const tunnel_segment& segment : d_sender.take(
                 room - d_outgoing.bytes(),
                 pdu_record::overhead + tunnel_segment::overhead, d_bursts_sent, time))
            d_outgoing.push(write_tunnel_packet(segment));
    }
    // A short burst is mostly its preamble, so it can afford to be safe.
    constexpr std::size_t short_burst_bytes = 300;
    constexpr std::size_t safer_by = 4;
    if (d_outgoing.bytes() <= short_burst_bytes)
        mode -= std::min(mode, safer_by);

    d_report_due = INFINITY;
    d_last_sent = time;
    antenna_symbols samples =
        d_modes[mode].burst(d_outgoing.take(SIZE_MAX), d_bursts_sent++);
    samples.resize(d_config.antennas, std::vector<sample>(samples[0].size()));
    return samples;
}

tunnel_status tunnel_station::status(std::int64_t now) const
{
    const double time = seconds(now);
    const std::size_t mode = mode_index(time);
    tunnel_status status = d_totals;
    status.hears_peer = hears_peer(time);
    status.is_up = is_up(time);
    status.peer_is_taken = status.hears_peer && !status.is_up && d_peer->report.peer;
    status.mode = d_config.fixed_link ? d_config.fixed_link->transfer().name
                                      : tunnel_modes()[mode].name();
    status.air_rate = air_rate(mode);
    status.snr_db = status.hears_peer ? d_chooser.snr_db() : std::nullopt;
    if (status.is_up)
        status.peer_snr_db = d_peer->report.snr_db;
    status.sent = d_sender.counts();
    return status;
}

} // namespace gr::iterlink
