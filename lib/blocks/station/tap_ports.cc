// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/station/tap_ports.h"

#include "blocks/packets/pdu_messages.h"
#include "radio/link_description.h"
#include "radio/measurement/test_header.h"

#include <gnuradio/block_registry.h>

namespace gr::iterlink {
namespace {

constexpr std::size_t most_waiting_for_display = 64;

//! The longest queue among the port's listeners, if it has any.
std::optional<std::size_t> backlog_of(gr::block& owner, const char* port)
{
    std::optional<std::size_t> longest;
    for (pmt::pmt_t rest = owner.message_subscribers(pmt::intern(port));
         pmt::is_pair(rest); rest = pmt::cdr(rest))
        longest = std::max(
            longest.value_or(0),
            global_block_registry.block_lookup(pmt::caar(rest))->nmsgs(pmt::cdar(rest)));
    return longest;
}

std::string link_named_by(const burst_label& label)
try {
    return link_name_of(content_of(label) == burst_content::test
                            ? test_header::read(label).link.link
                            : label.link % air_format::pdu_numbers);
} catch (const std::invalid_argument&) {
    return "";
}

pmt::pmt_t burst_metadata(const received_burst& burst, const std::string& link)
{
    return dictionary_of({ { "number", burst.label.number },
                           { "start", std::llround(burst.start) },
                           { "length", std::llround(burst.length) },
                           { "content", name_of(content_of(burst.label)) },
                           { "link", link },
                           { "waveform", burst.ofdm ? "ofdm" : "single-carrier" },
                           { "tx_antennas", burst.tx_antennas },
                           { "snr_db", burst.quality.snr_db },
                           { "frequency_offset", burst.quality.frequency_offset } });
}

} // namespace

burst_port::burst_port(gr::block& owner) : d_owner(owner)
{
    owner.message_port_register_out(pmt::intern("bursts"));
}

void burst_port::announce(const received_burst& burst) const
{
    if (!burst.second_reading && backlog_of(d_owner, "bursts"))
        d_owner.message_port_pub(pmt::intern("bursts"),
                                 burst_metadata(burst, link_named_by(burst.label)));
}

tap_ports::tap_ports(gr::block& owner, bool live)
    : d_owner(owner),
      d_log(owner.name()),
      d_live(live)
{
    for (const char* port :
         { "symbols", "channel", "responses", "llrs", "packets", "display" })
        owner.message_port_register_out(pmt::intern(port));
}

bool tap_ports::has_room(const char* port, std::size_t most_waiting)
{
    const std::optional<std::size_t> backlog = backlog_of(d_owner, port);
    if (!backlog || !d_live || *backlog <= most_waiting)
        return backlog.has_value();
    if (!std::exchange(d_has_warned, true))
        d_log.warn("a listener to the port {} cannot keep up, and misses whole bursts",
                   port);
    return false;
}

tap_choice tap_ports::wanted()
{
    constexpr double snapshot_seconds = 0.1;
    const bool snapshot_is_due =
        backlog_of(d_owner, "display").value_or(SIZE_MAX) < most_waiting_for_display &&
        steady_seconds() >= d_next_snapshot;
    if (snapshot_is_due)
        d_next_snapshot = steady_seconds() + snapshot_seconds;
    return { .symbols = has_room("symbols", 64),
             .channel = has_room("channel", 64),
             .responses = has_room("responses", 4096),
             .llrs = has_room("llrs", 256),
             .packets = has_room("packets", 4096),
             .snapshot = snapshot_is_due };
}

void tap_ports::publish(const burst_reading& reading, const check_totals& totals) const
{
    const burst_taps& taps = reading.taps;
    const bool is_shown =
        backlog_of(d_owner, "display").value_or(SIZE_MAX) < most_waiting_for_display;
    const bool is_tapped = !taps.symbols.empty() || !taps.channel.empty() ||
                           !taps.responses.empty() || !taps.llrs_by_pass.empty() ||
                           !taps.packets.empty();
    if (!reading.refusal.empty() || !(is_shown || is_tapped))
        return;
    const pmt::pmt_t metadata = dictionary_of(
        { { "rx_antennas", reading.rx_antennas }, { "frames", reading.frames } },
        burst_metadata(reading.burst, reading.link));
    const auto send = [&](const char* port, const auto& values,
                          const std::vector<message_field>& more) {
        d_owner.message_port_pub(
            pmt::intern(port),
            pmt::cons(dictionary_of(more, metadata), vector_of(values)));
    };
    for (const auto& [port, values] :
         { std::pair("symbols", &taps.symbols), std::pair("channel", &taps.channel),
           std::pair("responses", &taps.responses) })
        if (!values->empty())
            send(port, *values, {});
    for (std::size_t pass = 0; pass < taps.llrs_by_pass.size(); ++pass)
        send("llrs", taps.llrs_by_pass[pass],
             { { "pass", pass + 1 }, { "passes", taps.llrs_by_pass.size() } });
    for (std::size_t index = 0; index < taps.packets.size(); ++index)
        send("packets", taps.packets[index].bytes,
             { { "index", index }, { "valid", taps.packets[index].is_valid } });
    if (is_shown)
        show(reading, totals, metadata);
}

void tap_ports::show(const burst_reading& reading,
                     const check_totals& totals,
                     const pmt::pmt_t& metadata) const
{
    std::vector<message_field> fields{ { "unit", totals.unit },
                                       { "checked", totals.checked },
                                       { "failed", totals.failed },
                                       { "bits", totals.bits },
                                       { "bit_errors", totals.bit_errors },
                                       { "whole", totals.file_is_whole } };
    if (const auto& shown = reading.taps.snapshot) {
        std::vector<float> powers;
        for (const std::vector<float>& path : shown->channel_powers)
            powers.insert(powers.end(), path.begin(), path.end());
        fields.insert(fields.end(), { { "symbols", shown->symbols },
                                      { "points", shown->points },
                                      { "symbols_per_point", shown->symbols_per_point },
                                      { "coherent", shown->is_coherent },
                                      { "paths", shown->channel_powers.size() },
                                      { "channel_powers", powers },
                                      { "ber_by_pass", shown->ber_by_pass } });
    }
    d_owner.message_port_pub(pmt::intern("display"), dictionary_of(fields, metadata));
}

} // namespace gr::iterlink
