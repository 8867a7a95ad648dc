// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/test_reader.h"

#include "coding/llr.h"
#include "radio/measurement/test_frames.h"
#include "radio/waveforms.h"
#include "util/checks.h"

#include <cmath>

namespace gr::iterlink {
namespace {

//! What the receiver had at each stage, to be compared with what was sent.
struct receiver_output {
    std::vector<float> raw_llrs;
    received_symbols received;
    std::vector<sample> equalised; //!< of a differential link only
};

std::vector<int> errors_by_frame(std::span<const std::uint8_t> sent,
                                 std::span<const float> llrs,
                                 int frames)
{
    const std::size_t bits = sent.size() / frames;
    std::vector<int> errors;
    for (std::size_t first = 0; first < sent.size(); first += bits)
        errors.push_back(
            count_bit_errors(sent.subspan(first, bits), llrs.subspan(first)));
    return errors;
}

// The error vector is taken at the receive antennas, y - H x. So each symbol counts by
// its channel's power, and a deep fade does not swamp the mean as it would behind an
// equaliser. A differential link has no H, and compares its detected symbols.
void count_error_vectors(const test_frames& sent,
                         const receiver_output& heard,
                         error_counts& counts)
{
    double error_energy = 0;
    double symbol_energy = 0;
    const auto add = [&](sample got, sample expected) {
        error_energy += std::norm(got - expected);
        symbol_energy += std::norm(expected);
    };
    for (std::size_t index = 0; index < heard.equalised.size(); ++index)
        add(heard.equalised[index], sent.mapped[index]);
    auto coefficient = heard.received.channel.begin();
    for (std::size_t slot = 0; coefficient != heard.received.channel.end(); ++slot) {
        for (const std::vector<sample>& antenna : heard.received.antennas) {
            sample expected = 0;
            for (const std::vector<sample>& sender : sent.antennas)
                expected += *coefficient++ * sender[slot];
            add(antenna[slot], expected);
        }
    }
    counts.add("error_energy", error_energy);
    counts.add("symbol_energy", symbol_energy);
}

void count_levels(const test_frames& sent,
                  const std::vector<int>& level_bits,
                  test_reading& result)
{
    for (std::size_t first = 0; first < sent.data.size() && !level_bits.empty();) {
        for (std::size_t level = 0; level < level_bits.size();
             first += level_bits[level++]) {
            result.counts.add(fmt::format("bits {}", level + 1), level_bits[level]);
            result.counts.add(
                fmt::format("errors {}", level + 1),
                count_bit_errors(std::span(sent.data).subspan(first, level_bits[level]),
                                 std::span(result.posteriors).subspan(first)));
        }
    }
}

void count_passes(const test_frames& sent, int most_passes, test_reading& result)
{
    const std::vector<std::vector<float>>& by_pass = result.taps.llrs_by_pass;
    std::vector<double> rates;
    std::vector<int> errors;
    for (int pass = 0; pass < most_passes; ++pass) {
        if (pass < std::ssize(by_pass)) {
            errors = errors_by_frame(sent.data, by_pass[pass], result.frames);
            rates.push_back(std::reduce(errors.begin(), errors.end(), 0.0) /
                            static_cast<double>(sent.data.size()));
        }
        result.counts.add_pass(pass + 1, errors);
    }
    if (result.taps.snapshot)
        result.taps.snapshot->ber_by_pass = rates;
}

void count_signal(const frame_layout& layout, test_reading& result)
{
    const received_burst& burst = result.burst;
    result.counts.add("passes", result.total_passes);
    result.counts.add("slots", 1.0 * layout.slots * result.frames);
    result.counts.add("air_slots", std::round(air_slots_of(burst)));
    result.counts.add("snr_sum", std::pow(10, burst.quality.snr_db / 10));
    result.counts.add("level_sum", burst.quality.signal_level);
}

// A short payload says less than the preamble, and zeros may fill much of it.
void take_snr_from_payload(const burst_symbols& symbols,
                           const frame_layout& layout,
                           signal_quality& quality)
{
    constexpr std::size_t fewest_slots = 8192;
    if (symbols.slots() < fewest_slots)
        return;
    const int senders = layout.separate_transmitters ? layout.tx_antennas : 1;
    const double snr = symbols.payload_snr().value_or(quality.payload_snr) / senders;
    quality.snr_db = 10 * std::log10(std::clamp(snr, 1e-3, 1e6));
    quality.signal_level = quality.payload_level / senders;
}

void decode_and_count(const modem& parts,
                      burst_demodulator& demodulator,
                      const std::optional<test_header>& known,
                      tap_choice taps,
                      test_reading& result)
{
    const auto symbols = demodulator.demodulate(result.burst);
    // Both come before the decoder has refined the channel estimate.
    take_snr_from_payload(*symbols, demodulator.layout(), result.burst.quality);
    receiver_output heard{ known ? demodulator.demap(*symbols) : std::vector<float>(),
                           {},
                           {} };
    const bool llrs_are_tapped = std::exchange(taps.llrs, taps.llrs || known);
    const decoded_frames decoded = demodulator.decode(*symbols, taps, result);
    result.posteriors.assign(decoded.posteriors.begin(), decoded.posteriors.end());
    if (!known)
        return;
    heard.received = demodulator.read(*symbols);
    if (!demodulator.layout().coherent)
        heard.equalised = demodulator.equalised(heard.received);

    const test_frames sent = test_frames::of(parts, result.frames, *known);
    result.counts.add_burst(errors_by_frame(sent.data, result.posteriors, result.frames),
                            sent.data.size());
    result.counts.add("coded_bits", static_cast<double>(sent.coded.size()));
    result.counts.add("coded_errors", count_bit_errors(sent.coded, heard.raw_llrs));
    count_passes(sent, parts.loop.passes, result);
    count_levels(sent, parts.code->level_bits(), result);
    count_error_vectors(sent, heard, result.counts);
    count_signal(demodulator.layout(), result);
    if (!llrs_are_tapped)
        result.taps.llrs_by_pass.clear();
}

test_reading read_test_burst(burst_reader& reader,
                             received_burst burst,
                             const tap_choice& taps,
                             bool counts)
{
    const auto decode = [&](const received_burst& heard, test_reading& result) {
        const test_header header = test_header::read(heard.label);
        result.is_uplink = header.link.link == relay_link().relay->uplink_number;
        heard_link& link =
            reader.link_of(heard, header.link,
                           result.is_uplink ? burst_content::relay : burst_content::file);
        decode_and_count(link.parts, link.demodulator,
                         counts ? std::optional(header) : std::nullopt, taps, result);
        result.link = link.name;
        result.link_parameters = link.carried;
    };
    return read_burst<test_reading>(std::move(burst), decode);
}

} // namespace

test_reading read_test(burst_reader& reader, received_burst burst, const tap_choice& taps)
{
    return read_test_burst(reader, std::move(burst), taps, true);
}

test_reading
decode_test(burst_reader& reader, received_burst burst, const tap_choice& taps)
{
    return read_test_burst(reader, std::move(burst), taps, false);
}

} // namespace gr::iterlink
