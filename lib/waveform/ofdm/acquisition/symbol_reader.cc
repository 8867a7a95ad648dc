// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/acquisition/symbol_reader.h"

#include "channel/rotation.h"

namespace gr::iterlink::ofdm {

void read_samples(const sample_store& store,
                  std::size_t antenna,
                  std::int64_t time,
                  const carrier& undo,
                  std::span<sample> out)
{
    store.read(antenna, time, out);
    if (undo.inverted)
        volk_32fc_conjugate_32fc(out.data(), out.data(), out.size());
    if (undo.frequency == 0 && undo.drift == 0)
        return;
    // Over one transform, the frequency in its middle will do.
    const double half = static_cast<double>(out.size()) / 2;
    const double since = static_cast<double>(time) + half - undo.anchor;
    const double further = undo.drift * since;
    const auto phase = static_cast<double>(std::fmod(
        undo.frequency * static_cast<long double>(time) + further * (since / 2 - half),
        1));
    rotate(out, -phase, -undo.frequency - further, out.data());
}

void demodulate_symbol(const sample_store& store,
                       std::size_t antenna,
                       const numerology& size,
                       double time,
                       double early,
                       const carrier& undo,
                       std::vector<sample>& out)
{
    const std::int64_t start = std::llround(time - early);
    spectrum period(size.subcarriers);
    read_samples(store, antenna, start, undo, period);
    fourier_transform(period, fourier_direction::forward);
    // Starting early has delayed the symbol, which turns each subcarrier by its
    // frequency.
    const double step = (time - static_cast<double>(start)) / size.subcarriers;
    const int half = size.used() / 2;
    out.resize(out.size() + size.used());
    sample* added = &out[out.size() - size.used()];
    rotate(std::span(period).last(half), -half * step, step, added);
    rotate(std::span(period).subspan(1, half), step, step, added + half);
}

} // namespace gr::iterlink::ofdm
