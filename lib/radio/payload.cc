// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/payload.h"

#include "util/checks.h"
#include "simd/decisions.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

std::vector<sample> symbols_of(const modem& parts, std::span<const std::uint8_t> data)
{
    std::vector<std::uint8_t> coded(parts.code->coded_bits());
    std::vector<sample> symbols(
        parts.signal.points().symbols_for(parts.code->coded_bits()));
    parts.code->encode(data, coded);
    parts.signal.points().map(coded, symbols);
    return symbols;
}

void spread(const modem& parts,
            std::span<const sample> symbols,
            std::size_t frame,
            antenna_symbols& antennas)
{
    differential_alamouti::encoder memory;
    parts.signal.encode(symbols,
                        spans_of<sample>(antennas, frame * parts.slots(), parts.slots()),
                        memory);
}

} // namespace

int payload_symbols(const space_time_code& signal, int data_slots)
{
    return signal.coherent()
               ? pilot_layout::shared_by(signal.tx_antennas()).payload_for(data_slots)
               : data_slots;
}

antenna_symbols modulate_payload(const modem& parts, std::span<const std::uint8_t> bits)
{
    const std::size_t data_bits = parts.code->data_bits();
    const std::size_t frames = bits.size() / data_bits;
    antenna_symbols data(parts.signal.tx_antennas(),
                         std::vector<sample>(frames * parts.slots()));
    for (std::size_t frame = 0; frame < frames; ++frame)
        spread(parts, symbols_of(parts, bits.subspan(frame * data_bits, data_bits)),
               frame, data);
    return parts.signal.coherent()
               ? pilot_layout::shared_by(parts.signal.tx_antennas()).insert(data)
               : data;
}

payload_decoder::payload_decoder(modem parts, int most_refinements)
    : d_modem(std::move(parts)),
      d_most_refinements(most_refinements),
      d_receiver(d_modem.code->make_receiver(d_modem.signal, d_modem.loop)),
      d_observations(d_receiver->coded_size() / 2)
{
}

decoded_payload payload_decoder::decode(const antenna_symbols& payload)
{
    const space_time_code& signal = d_modem.signal;
    const int symbols = static_cast<int>(payload[0].size());
    const int slots = d_modem.slots();
    decoded_payload result{
        .frames = (signal.coherent()
                       ? pilot_layout::shared_by(signal.tx_antennas()).room_in(symbols)
                       : symbols) /
                  slots
    };
    if (result.frames == 0 || payload_symbols(signal, result.frames * slots) != symbols)
        refuse("no frames of {} symbols make a payload of {}", slots, symbols);
    result.llrs.resize(result.frames * d_receiver->data_size());
    if (signal.coherent()) {
        decode_coherent(payload, result);
        return result;
    }
    for (int frame = 0; frame < result.frames; ++frame) {
        signal.detect_blindly(spans_of<const sample>(payload, frame * slots, slots),
                              d_observations);
        decode_frame(frame, result);
    }
    return result;
}

std::span<float> payload_decoder::llrs_of(int frame, decoded_payload& result) const
{
    return std::span(result.llrs)
        .subspan(frame * d_receiver->data_size(), d_receiver->data_size());
}

void payload_decoder::decode_frame(int frame, decoded_payload& result)
{
    d_receiver->reset();
    d_receiver->update({ .coded_prior = as_floats(d_observations),
                         .data_extrinsic = llrs_of(frame, result) });
    result.passes += d_receiver->passes_used();
}

// Frames that stay in doubt are decoded again, with gains that every frame's soft output
// has improved, for as long as that helps.
void payload_decoder::decode_coherent(const antenna_symbols& payload,
                                      decoded_payload& result)
{
    constexpr double doubtful_errors = 0.02;
    constexpr double negligible_excess = 0.02;
    const int slots = d_modem.slots();
    channel_estimator channel(pilot_layout::shared_by(d_modem.signal.tx_antennas()),
                              payload);
    d_means.assign(d_modem.signal.tx_antennas(),
                   std::vector<sample>(std::size_t{ 1 } * result.frames * slots));
    d_variances.assign(d_means[0].size(), 0);
    std::vector<int> open(result.frames);
    std::iota(open.begin(), open.end(), 0);
    antenna_symbols samples;
    std::vector<sample> gains;
    double errors_before = INFINITY;
    for (int refinements = 0;; ++refinements) {
        bool refinable =
            refinements < d_most_refinements && channel.excess() > negligible_excess;
        std::vector<int> doubtful;
        std::vector<int> sure;
        double errors = 0;
        for (const int frame : open) {
            channel.read(frame * slots, slots, samples, gains);
            d_modem.signal.detect(spans_of<const sample>(samples), gains,
                                  channel.noise_variance(), d_observations);
            decode_frame(frame, result);
            const double expected_errors = simd::expected_errors(llrs_of(frame, result));
            errors += expected_errors;
            (expected_errors > doubtful_errors ? doubtful : sure).push_back(frame);
            if (expected_errors <= doubtful_errors || !refinable)
                continue;
            const soft_symbols expected = d_receiver->expect(d_modem.signal.points());
            refinable = !expected.means.empty();
            if (refinable)
                note_sent(frame, expected);
        }
        if (!refinable || doubtful.empty() ||
            (refinements > 1 && errors > 0.97 * errors_before && sure.empty()))
            return;
        for (const int frame : sure) {
            const auto llrs = llrs_of(frame, result);
            std::vector<std::uint8_t> data(llrs.size());
            std::transform(llrs.begin(), llrs.end(), data.begin(),
                           [](float llr) { return llr > 0; });
            note_sent(frame, { symbols_of(d_modem, data), std::vector<float>(slots) });
        }
        channel.refine(d_means, d_variances);
        open = std::move(doubtful);
        errors_before = errors;
    }
}

//! A space-time block shares its symbols' doubt out over all its slots and antennas.
void payload_decoder::note_sent(int frame, const soft_symbols& expected)
{
    const space_time_code& signal = d_modem.signal;
    spread(d_modem, expected.means, frame, d_means);
    const std::size_t block = signal.block_slots();
    const float share = static_cast<float>(signal.points().symbols_per_point()) /
                        static_cast<float>(block * signal.tx_antennas());
    for (std::size_t first = 0; first < expected.variances.size(); first += block) {
        const float* variances = &expected.variances[first];
        std::fill_n(&d_variances[frame * expected.variances.size() + first], block,
                    share * std::reduce(variances, variances + block));
    }
}

} // namespace gr::iterlink
