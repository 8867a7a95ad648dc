// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/pdu_bursts.h>

#include "radio/packets/burst_scanner.h"
#include "radio/packets/pdu_modulator.h"
#include "radio/packets/pdu_reader.h"
#include "transport/pdus/pdu_assembler.h"
#include "transport/pdus/pdu_queue.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

pdu_burst public_burst(pdu_burst_data decoded, pdu_assembler& assembler)
{
    const received_burst& burst = decoded.burst;
    const found_records records = find_records(decoded.data);
    pdu_burst result{ .damaged = records.damaged,
                      .skip_cause = decoded.refusal,
                      .link = decoded.link,
                      .waveform = burst.ofdm ? "ofdm" : "single-carrier",
                      .number = burst.label.number,
                      .start = burst.start,
                      .length = burst.length,
                      .snr_db = burst.quality.snr_db,
                      .frequency_offset = burst.quality.frequency_offset,
                      .passes = 1.0 * decoded.total_passes / std::max(1, decoded.frames),
                      .frames = decoded.frames,
                      .tx_antennas = burst.tx_antennas,
                      .rx_antennas = decoded.rx_antennas,
                      .symbols = std::move(decoded.equalised.symbols),
                      .channel = std::move(decoded.equalised.channel),
                      .llrs = std::move(decoded.llrs) };
    for (arrived_pdu& pdu : assembler.add(records, burst.second_reading)) {
        result.pdus.push_back(std::move(pdu.data));
        result.sequences.push_back(pdu.id.sequence);
    }
    return result;
}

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
                                     bool drop_repeats)
{
    constexpr std::size_t piece = 1 << 16;
    burst_scanner scanner(
        static_cast<int>(in_range("the antennas", samples.size(), 1, limits::antennas)));
    scanner.stop_peeking();
    pdu_reader reader(parameters, true);
    pdu_assembler assembler(pdu_service::user);
    std::vector<pdu_burst> bursts;
    const auto decode = [&](std::vector<received_burst> found) {
        for (received_burst& burst : found) {
            if (!drop_repeats && !burst.second_reading)
                assembler.forget_delivered();
            bursts.push_back(public_burst(reader.read(std::move(burst)), assembler));
        }
    };
    const std::size_t length = samples[0].size();
    for (const std::span<const sample> antenna : samples)
        require_size("each antenna", antenna.size(), length);
    for (std::size_t first = 0; first < length; first += piece)
        decode(scanner.add(
            spans_of<const sample>(samples, first, std::min(piece, length - first))));
    decode(scanner.finish());
    return bursts;
}

} // namespace gr::iterlink
