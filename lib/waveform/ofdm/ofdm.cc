// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/ofdm.h"

#include "channel/fractional_filter.h"
#include "util/checks.h"
#include "waveform/fourier.h"
#include "waveform/ofdm/acquisition/burst_finder.h"
#include "waveform/ofdm/channel_estimator.h"
#include "waveform/ofdm/differential_payload.h"
#include "waveform/ofdm/preamble.h"

#include <boost/math/special_functions/sinc.hpp>

#include <cmath>
#include <numbers>

namespace gr::iterlink::ofdm {
namespace {

//! Appends `length` samples that end with one whole period of the symbol.
void append_symbol(const numerology& size,
                   std::span<const sample> values,
                   int length,
                   std::vector<sample>& out)
{
    spectrum period(size.subcarriers);
    std::fill(period.begin(), period.end(), 0);
    const float scale = amplitude / std::sqrt(static_cast<float>(size.used()));
    for (int index = 0; index < size.used(); ++index)
        period[size.bin_of(index)] = scale * values[index];
    fourier_transform(period, fourier_direction::backward);
    for (sample& value : period)
        if (std::norm(value) > largest_peak * largest_peak)
            value *= largest_peak / std::abs(value);
    out.insert(out.end(), period.end() - length % size.subcarriers, period.end());
    for (int copy = 0; copy < length / size.subcarriers; ++copy)
        out.insert(out.end(), period.begin(), period.end());
}

void append_preamble(const header& fields,
                     const std::string& description,
                     int antenna,
                     std::vector<sample>& out)
{
    constexpr int used = preamble::size.used();
    std::vector<sample> values(used);
    for (int index = 0; index < used; ++index)
        if (preamble::class_of(index) % fields.frames.tx_antennas == antenna)
            values[index] = training_sequence()[index];
    append_symbol(preamble::size, values, preamble::sync_samples, out);
    for (const auto& bytes :
         { fields.write(),
           std::vector<std::uint8_t>(description.begin(), description.end()) }) {
        const std::vector<float> signs = preamble::sign_changes(bytes);
        for (std::size_t first = 0; first < signs.size(); first += used) {
            for (int index = 0; index < used; ++index)
                values[index] *= signs[first + index];
            append_symbol(preamble::size, values, preamble::size.symbol_samples(), out);
        }
    }
}

/*!
 * The jumps between symbols leak at -27 dB. A filter costs less of the prefix than a
 * taper would, and to a receiver it is a part of the channel, flat within 0.3 dB.
 */
std::vector<sample> band_limited(std::span<const sample> samples)
{
    static const fractional_filter filter([](double time) {
        constexpr double width = 0.85;
        constexpr double kaiser_beta = 2;
        const double along = std::min(1.0, std::abs(time) / fractional_filter::reach);
        return along == 1
                   ? 0
                   : width * boost::math::sinc_pi(std::numbers::pi * width * time) *
                         std::cyl_bessel_i(0,
                                           kaiser_beta * std::sqrt(1 - along * along)) /
                         std::cyl_bessel_i(0, kaiser_beta);
    });
    std::vector<sample> filtered(samples.size());
    filter.apply(samples, 0, 1, filtered);
    return filtered;
}

class ofdm_waveform final : public waveform
{
public:
    ofdm_waveform(const numerology& size, int padding)
        : d_size(size.checked()),
          d_padding(padding)
    {
    }

    int most_slots() const override { return header::most_slots; }

    burst_size size(const burst_label& label,
                    const frame_layout& layout,
                    std::int64_t frames) const override
    {
        const int samples =
            header_for(label, layout, frames * layout.slots).burst_samples();
        // A time slot is what one used subcarrier carries in the time of one transform.
        return { static_cast<int>(std::int64_t{ samples } * d_size.used() /
                                  d_size.subcarriers),
                 samples + 2 * d_padding };
    }

    antenna_symbols modulate(const burst_label& label,
                             const frame_layout& layout,
                             const antenna_symbols& frames) const override
    {
        header fields = header_for(label, layout, std::ssize(frames[0]));
        const antenna_symbols payload = fields.payload_grid().fill(frames);
        antenna_symbols burst(payload.size(), std::vector<sample>(d_padding));
        for (int antenna = 0; antenna < layout.tx_antennas; ++antenna) {
            std::vector<sample>& out = burst[antenna];
            out.reserve(fields.burst_samples() + 2 * d_padding);
            fields.is_postamble = false;
            append_preamble(fields, label.description, antenna, out);
            for (std::size_t first = 0; first < payload[0].size(); first += d_size.used())
                append_symbol(d_size, std::span(payload[antenna]).subspan(first),
                              d_size.symbol_samples(), out);
            fields.is_postamble = true;
            if (fields.has_postamble())
                append_preamble(fields, label.description, antenna, out);
            out.resize(out.size() + d_padding);
            out = band_limited(out);
        }
        return burst;
    }

    std::unique_ptr<waveform_finder> make_finder(const sample_store& store) const override
    {
        return std::make_unique<burst_finder>(store);
    }

    int frames_in(const received_burst& burst, const frame_layout& layout) const override
    {
        const bool fits = burst.ofdm && burst.tx_antennas == layout.tx_antennas &&
                          burst.ofdm->coherent == layout.coherent &&
                          burst.ofdm->data_slots % layout.slots == 0;
        return fits ? burst.ofdm->data_slots / layout.slots : 0;
    }

    std::unique_ptr<burst_symbols> demodulate(const received_burst& burst,
                                              const frame_layout& layout) const override
    {
        if (frames_in(burst, layout) == 0)
            refuse("its payload is not made of the link's frames of {} symbols",
                   layout.slots);
        if (layout.coherent)
            return std::make_unique<channel_estimator>(burst);
        return std::make_unique<differential_payload>(burst);
    }

private:
    header
    header_for(const burst_label& label, frame_layout layout, std::int64_t slots) const
    {
        layout.slots =
            static_cast<int>(in_range("the symbols in a burst", slots, 1, most_slots()));
        const header fields = header::of(label, layout, d_size);
        in_range("the samples in a burst", fields.burst_samples(), 1,
                 header::most_samples);
        return fields;
    }

    numerology d_size;
    int d_padding;
};

} // namespace

waveform::sptr make_waveform(const numerology& size, int padding)
{
    return std::make_shared<ofdm_waveform>(size, padding);
}

} // namespace gr::iterlink::ofdm
