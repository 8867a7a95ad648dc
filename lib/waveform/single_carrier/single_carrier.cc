// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/single_carrier.h"

#include "util/checks.h"
#include "waveform/mean_powers.h"
#include "waveform/single_carrier/acquisition/burst_finder.h"
#include "waveform/single_carrier/channel_estimator.h"

namespace gr::iterlink::single_carrier {
namespace {

int payload_symbols(const frame_layout& layout, int data_slots)
{
    return layout.coherent ? pilot_layout::of(layout).payload_for(data_slots)
                           : data_slots;
}

//! A differential payload is its frames and nothing else.
class payload_without_pilots final : public burst_symbols
{
public:
    explicit payload_without_pilots(const antenna_symbols& payload)
        : d_payload(payload),
          d_stored(spans_of<const sample>(payload))
    {
    }

    std::size_t rx_antennas() const override { return d_stored.rx_antennas(); }
    std::size_t slots() const override { return d_stored.slots(); }

    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override
    {
        return d_stored.read(first, symbols, channel);
    }

    std::vector<std::vector<float>> channel_powers(std::size_t points) const override
    {
        return mean_powers(d_payload, slots(), points);
    }

private:
    const antenna_symbols& d_payload;
    stored_symbols d_stored;
};

class single_carrier_waveform final : public waveform
{
public:
    explicit single_carrier_waveform(int padding) : d_padding(padding) {}

    int most_slots() const override { return burst_header::most_symbols; }

    burst_size size(const burst_label& label,
                    const frame_layout& layout,
                    std::int64_t frames) const override
    {
        const auto within_limit = [&](std::int64_t symbols) {
            return static_cast<int>(
                in_range("the symbols in a burst", symbols, 1, most_slots()));
        };
        const burst_header header = burst_header::of(
            label, layout.tx_antennas,
            payload_symbols(layout, within_limit(frames * layout.slots)));
        return { within_limit(header.burst_symbols()),
                 shaped_samples(header, d_padding) };
    }

    antenna_symbols modulate(const burst_label& label,
                             const frame_layout& layout,
                             const antenna_symbols& frames) const override
    {
        if (!layout.coherent)
            return shape_burst(label, frames, d_padding);
        return shape_burst(label, pilot_layout::of(layout).insert(frames), d_padding);
    }

    std::unique_ptr<waveform_finder> make_finder(const sample_store& store) const override
    {
        return std::make_unique<burst_finder>(store);
    }

    int frames_in(const received_burst& burst, const frame_layout& layout) const override
    {
        const int symbols = static_cast<int>(burst.payload[0].size());
        const int frames =
            (layout.coherent ? pilot_layout::of(layout).room_in(symbols) : symbols) /
            layout.slots;
        return payload_symbols(layout, frames * layout.slots) == symbols ? frames : 0;
    }

    std::unique_ptr<burst_symbols> demodulate(const received_burst& burst,
                                              const frame_layout& layout) const override
    {
        const int frames = frames_in(burst, layout);
        if (frames == 0)
            refuse("no frames of {} symbols make a payload of {}", layout.slots,
                   burst.payload[0].size());
        if (!layout.coherent)
            return std::make_unique<payload_without_pilots>(burst.payload);
        return std::make_unique<channel_estimator>(
            pilot_layout::of(layout), burst.payload, frames * layout.slots, burst.kept);
    }

private:
    int d_padding;
};

} // namespace

waveform::sptr make_waveform(int padding)
{
    return std::make_shared<single_carrier_waveform>(padding);
}

} // namespace gr::iterlink::single_carrier
