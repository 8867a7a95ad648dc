// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/blanked_symbols.h"

#include "simd/signal/samples.h"
#include "waveform/fourier.h"

#include <algorithm>

namespace gr::iterlink::ofdm {

blanked_symbols::blanked_symbols(const received_burst& burst)
    : d_cells(burst),
      d_kept(burst.kept),
      d_gaps(burst.ofdm.value().gaps)
{
    for (float& kept : d_kept)
        kept = std::max(kept, 0.02F);
    // The signal and the noise have a power of 1 together.
    const double snr = 1 / std::max(burst.ofdm.value().noise_variance, 0.01) - 1;
    set_trust(std::vector<double>(d_kept.size(), snr));
}

void blanked_symbols::set_trust(const std::vector<double>& doubts)
{
    d_trust.assign(d_cells.groups(), 0);
    for (std::size_t symbol = 0; symbol < d_kept.size(); ++symbol)
        d_trust[symbol / d_cells.antennas()] += static_cast<float>(
            (1 / d_kept[symbol] - 1) * (1 + doubts[symbol]) / d_cells.antennas());
    for (float& excess : d_trust)
        excess = 1 / (1 + excess);
}

void blanked_symbols::restore(antenna_symbols& payload) const
{
    const std::size_t used = d_cells.size().used();
    for (std::size_t symbol = 0; symbol < d_kept.size(); ++symbol)
        for (std::vector<sample>& antenna : payload)
            simd::shift_and_scale(std::span(antenna).subspan(symbol * used, used), 0,
                                  1 / d_kept[symbol], &antenna[symbol * used]);
}

void blanked_symbols::cancel_leaks(const expectation& expect, antenna_symbols& payload)
{
    if (empty())
        return;
    if (d_with_leaks.empty())
        d_with_leaks = payload;
    const numerology& size = d_cells.size();
    std::vector<double> doubts(d_kept.size());
    std::vector<sample> expected(size.used());
    spectrum period(size.subcarriers);
    spectrum missing(size.subcarriers);
    for (auto first = d_gaps.begin(), end = first; first != d_gaps.end(); first = end) {
        const int symbol = first->symbol;
        end = std::find_if(first, d_gaps.end(),
                           [&](const auto& gap) { return gap.symbol != symbol; });
        const float kept = d_kept[symbol];
        for (std::size_t to = 0; to < payload.size(); ++to) {
            doubts[symbol] +=
                expect(to, symbol, expected) / static_cast<double>(payload.size());
            std::fill(period.begin(), period.end(), 0);
            for (int index = 0; index < size.used(); ++index)
                period[size.bin_of(index)] =
                    expected[index] / static_cast<float>(size.subcarriers);
            fourier_transform(period, fourier_direction::backward);
            std::fill(missing.begin(), missing.end(), 0);
            for (auto gap = first; gap != end; ++gap)
                for (int time = gap->begin; time < gap->end; ++time)
                    missing[time & (size.subcarriers - 1)] =
                        period[time & (size.subcarriers - 1)];
            fourier_transform(missing, fourier_direction::forward);
            // A subcarrier's own share stays out, or the decoder would confirm itself.
            const std::size_t start = static_cast<std::size_t>(symbol) * size.used();
            for (int index = 0; index < size.used(); ++index)
                payload[to][start + index] =
                    d_with_leaks[to][start + index] +
                    (missing[size.bin_of(index)] - (1 - kept) * expected[index]) / kept;
        }
    }
    set_trust(doubts);
}

} // namespace gr::iterlink::ofdm
