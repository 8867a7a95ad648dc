// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/pdu_bursts.h>

#include "radio/file_reception.h"
#include "radio/measurement/test_reader.h"
#include "radio/packets/pdu_modulator.h"
#include "radio/packets/pdu_reader.h"
#include "radio/station/station.h"
#include "transport/pdus/pdu_assembler.h"
#include "transport/pdus/pdu_queue.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

pdu_burst public_burst(burst_reading reading)
{
    const received_burst& burst = reading.burst;
    burst_taps& taps = reading.taps;
    pdu_burst result{ .skip_cause = reading.refusal,
                      .content = name_of(content_of(burst.label)),
                      .link = reading.link,
                      .waveform = burst.ofdm ? "ofdm" : "single-carrier",
                      .number = burst.label.number,
                      .start = burst.start,
                      .length = burst.length,
                      .snr_db = burst.quality.snr_db,
                      .frequency_offset = burst.quality.frequency_offset,
                      .passes = 1.0 * reading.total_passes / std::max(1, reading.frames),
                      .frames = reading.frames,
                      .reports = std::move(reading.reports),
                      .tx_antennas = burst.tx_antennas,
                      .rx_antennas = reading.rx_antennas,
                      .symbols = std::move(taps.symbols),
                      .channel = std::move(taps.channel),
                      .llrs_by_pass = std::move(taps.llrs_by_pass),
                      .responses = std::move(taps.responses) };
    if (!result.llrs_by_pass.empty())
        result.llrs = result.llrs_by_pass.back();
    for (checked_packet& packet : taps.packets)
        result.packets.emplace_back(std::move(packet.bytes), packet.is_valid);
    return result;
}

//! Decodes a burst by what it carries.
class any_reader
{
public:
    any_reader(const receiver_setup& setup, bool taps, bool drop_repeats)
        : d_reader(setup),
          d_taps(taps ? tap_choice::all_but_the_snapshot() : tap_choice()),
          d_drops_repeats(drop_repeats)
    {
    }

    pdu_burst read(received_burst burst)
    {
        const burst_content content = content_of(burst.label);
        if (content == burst_content::test)
            return public_burst(decode_test(d_reader, std::move(burst), d_taps));
        return content == burst_content::file ? read_file(std::move(burst))
                                              : read_records(std::move(burst));
    }

private:
    pdu_burst read_file(received_burst burst)
    {
        burst_packets contents = read_packets(d_reader, std::move(burst), d_taps);
        const bool damaged = std::ssize(contents.packets.indices) < contents.packets.seen;
        pdu_burst result = public_burst(std::move(contents));
        result.damaged = damaged;
        return result;
    }

    pdu_burst read_records(received_burst burst)
    {
        const bool is_second_reading = burst.second_reading;
        if (!d_drops_repeats && !is_second_reading)
            d_assembler.forget_delivered();
        pdu_burst_data decoded = read_pdus(d_reader, std::move(burst), d_taps);
        const byte_string data = std::exchange(decoded.data, {});
        const found_records records = find_records(data);
        pdu_burst result = public_burst(std::move(decoded));
        result.damaged = records.damaged;
        for (arrived_pdu& pdu : d_assembler.add(records, is_second_reading)) {
            result.pdus.push_back(std::move(pdu.data));
            result.sequences.push_back(pdu.id.sequence);
        }
        return result;
    }

    burst_reader d_reader;
    pdu_assembler d_assembler{ pdu_service::user };
    tap_choice d_taps;
    bool d_drops_repeats;
};

} // namespace

std::vector<std::vector<sample>> encode_bursts(const air_link& link,
                                               const std::vector<byte_string>& pdus,
                                               int sender,
                                               std::uint32_t first_sequence)
{
    pdu_queue queue({ pdu_service::user,
                      static_cast<std::uint16_t>(in_range("sender", sender, 0, 65535)),
                      first_sequence });
    for (const byte_string& pdu : pdus)
        queue.push(pdu);
    pdu_modulator modulator(link);
    antenna_symbols samples(link.tx_antennas());
    for (std::int64_t number = 0; !queue.empty(); ++number) {
        const antenna_symbols burst =
            modulator.burst(queue.take(modulator.room()), number);
        for (std::size_t antenna = 0; antenna < samples.size(); ++antenna)
            samples[antenna].insert(samples[antenna].end(), burst[antenna].begin(),
                                    burst[antenna].end());
    }
    return samples;
}

std::vector<pdu_burst> decode_bursts(antenna_inputs samples,
                                     const parameter_values& parameters,
                                     bool drop_repeats,
                                     const std::vector<air_link>& links,
                                     bool taps)
{
    constexpr std::size_t piece = 1 << 16;
    station listener(
        static_cast<int>(in_range("samples are [antenna, sample], and the antennas",
                                  samples.size(), 1, limits::antennas)));
    any_reader reader(receiver_setup(parameters, links), taps, drop_repeats);
    std::vector<pdu_burst> bursts;
    const auto decode = [&](std::vector<received_burst> found) {
        for (received_burst& burst : found)
            bursts.push_back(reader.read(std::move(burst)));
    };
    const std::size_t length = samples[0].size();
    for (const std::span<const sample> antenna : samples)
        require_size("each antenna", antenna.size(), length);
    for (std::size_t first = 0; first < length; first += piece)
        decode(listener.hear(
            spans_of<const sample>(samples, first, std::min(piece, length - first))));
    decode(listener.finish());
    return bursts;
}

} // namespace gr::iterlink
