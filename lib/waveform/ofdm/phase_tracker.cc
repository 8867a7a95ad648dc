// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/phase_tracker.h"

#include "channel/rotation.h"
#include "waveform/fourier.h"

namespace gr::iterlink::ofdm {
namespace {

struct correction {
    double phase = 0;     //!< in cycles
    double delay = 0;     //!< in samples
    double coherence = 0; //!< of the pilots with the earlier channel, from 0 to 1
};

void apply(const numerology& size, const correction& by, std::span<sample> symbol)
{
    const int half = size.used() / 2;
    const double step = by.delay / size.subcarriers;
    rotate(symbol.first(half), -by.phase - half * step, step, symbol.data());
    rotate(symbol.last(half), -by.phase + step, step, &symbol[half]);
}

void apply_to_group(const grid& cells,
                    int group,
                    const correction& by,
                    antenna_symbols& payload)
{
    for (std::vector<sample>& values : payload)
        for (int slot = 0; slot < cells.antennas(); ++slot)
            apply(cells.size(), by,
                  std::span(values).subspan(cells.item_of({ group, 0 }, slot),
                                            cells.size().used()));
}

//! Follows the groups in either direction.
class follower
{
public:
    follower(const grid& cells,
             const std::vector<std::vector<float>>& weights,
             const antenna_symbols& payload)
        : d_cells(cells),
          d_weights(weights),
          d_payload(payload),
          d_reference(payload.size() * cells.antennas(),
                      std::vector<sample>(cells.size().used())),
          d_measured(d_reference),
          d_transform(cells.size().subcarriers)
    {
    }

    correction next(int group)
    {
        const numerology& size = d_cells.size();
        std::array<std::complex<double>, 2> halves{};
        double measured_energy = 1e-30;
        double reference_energy = 1e-30;
        for (std::size_t path = 0; path < d_measured.size(); ++path) {
            const std::size_t to = path / d_cells.antennas();
            std::vector<sample>& measured = d_measured[path];
            std::fill(measured.begin(), measured.end(), 0);
            for (const int index : d_cells.pilots_in(group))
                measured[index] =
                    d_weights[to][index] *
                    correlate_pilots(d_cells, d_payload[to], { group, index },
                                     static_cast<int>(path % d_cells.antennas()));
            apply(size, { 0, d_delay }, measured);
            for (const int index : d_cells.pilots_in(group)) {
                halves[2 * index < size.used() ? 0 : 1] +=
                    measured[index] * std::conj(d_reference[path][index]);
                measured_energy += std::norm(measured[index]);
                reference_energy += std::norm(d_reference[path][index]);
            }
        }
        const double coherence = (std::abs(halves[0]) + std::abs(halves[1])) /
                                 std::sqrt(measured_energy * reference_energy);
        // Half of the error is taken, which halves its noise. Garbage must not move the
        // delay.
        const double turn =
            coherence > 0.3 ? 0.5 * std::arg(halves[1] * std::conj(halves[0])) : 0;
        const correction found{ std::arg(halves[0] * std::polar(1.0, turn / 2) +
                                         halves[1] * std::polar(1.0, -turn / 2)) /
                                    two_pi,
                                -turn / two_pi * size.subcarriers / (size.used() / 2.0) };
        for (std::size_t path = 0; path < d_measured.size(); ++path) {
            apply(size, found, d_measured[path]);
            learn(d_measured[path], d_reference[path]);
        }
        d_delay += found.delay;
        return { found.phase, d_delay, coherence };
    }

private:
    static constexpr float memory = 0.75F; //!< of the reference, from group to group

    //! Interpolates between the pilots by keeping the delays that they can tell apart.
    void learn(const std::vector<sample>& measured, std::vector<sample>& reference)
    {
        const numerology& size = d_cells.size();
        const int delays = size.subcarriers / d_cells.pilot_spacing();
        std::fill(d_transform.begin(), d_transform.end(), 0);
        size.each_bin([to = d_transform.data(), from = measured.data(),
                       scale = 1 / static_cast<float>(delays)](auto index, auto bin) {
            to[bin] = scale * from[index];
        });
        fourier_transform(d_transform, fourier_direction::backward);
        std::fill(d_transform.begin() + delays * 2 / 3, d_transform.end() - delays / 3,
                  0);
        fourier_transform(d_transform, fourier_direction::forward);
        size.each_bin(
            [to = reference.data(), from = d_transform.data()](auto index, auto bin) {
                to[index] = memory * to[index] + from[bin];
            });
    }

    const grid& d_cells;
    const std::vector<std::vector<float>>& d_weights;
    const antenna_symbols& d_payload;
    antenna_symbols d_reference; //!< each path's response
    antenna_symbols d_measured;
    spectrum d_transform;
    double d_delay = 0;
};

//! The run whose coherences exceed half of their usual level by most.
group_range coherent_run(const std::vector<double>& coherences)
{
    std::vector<double> sorted = coherences;
    std::sort(sorted.begin(), sorted.end());
    const double threshold = 0.5 * sorted[sorted.size() * 9 / 10];
    group_range best{ 0, static_cast<int>(coherences.size()) };
    double most = 0;
    double sum = 0;
    for (int begin = 0, group = 0; group < std::ssize(coherences); ++group) {
        sum += coherences[group] - threshold;
        if (sum < 0) {
            sum = 0;
            begin = group + 1;
        } else if (sum > most) {
            most = sum;
            best = { begin, group + 1 };
        }
    }
    return best;
}

} // namespace

// A follower is slow to see where good groups begin, and quick to see where they end. So
// a backward run finds the first, and a forward run from there the last.
group_range track_phase(const grid& cells,
                        const std::vector<std::vector<float>>& weights,
                        antenna_symbols& payload)
{
    constexpr int fewest_to_judge = 8;
    group_range good{ 0, cells.groups() };
    std::vector<double> coherences(cells.groups());
    if (cells.groups() >= fewest_to_judge) {
        follower backward(cells, weights, payload);
        for (int group = cells.groups() - 1; group >= 0; --group)
            coherences[group] = backward.next(group).coherence;
        good.begin = coherent_run(coherences).begin;
    }

    follower forward(cells, weights, payload);
    coherences.clear();
    for (int group = good.begin; group < good.end; ++group) {
        const correction found = forward.next(group);
        coherences.push_back(found.coherence);
        apply_to_group(cells, group, found, payload);
    }
    if (std::ssize(coherences) >= fewest_to_judge)
        good.end = good.begin + coherent_run(coherences).end;
    return good;
}

void realign_groups(const grid& cells,
                    group_range groups,
                    const std::vector<std::vector<float>>& weights,
                    const antenna_symbols& responses,
                    antenna_symbols& payload)
{
    const numerology& size = cells.size();
    for (int group = groups.begin; group < groups.end; ++group) {
        // A straight line through the small phase errors, over the subcarriers'
        // frequencies.
        std::array<double, 3> moments{};
        std::array<double, 2> errors{};
        for (std::size_t path = 0; path < responses.size(); ++path) {
            const std::size_t to = path / cells.antennas();
            for (const int index : cells.pilots_in(group)) {
                const sample expected =
                    responses[path]
                             [static_cast<std::size_t>(group) * size.used() + index];
                const sample measured =
                    correlate_pilots(cells, payload[to], { group, index },
                                     static_cast<int>(path % cells.antennas()));
                const double weight =
                    weights[to][index] * cells.block_energy() * std::norm(expected);
                const double error =
                    weights[to][index] * (measured * std::conj(expected)).imag();
                const double frequency = size.frequency_of(index);
                moments = { moments[0] + weight, moments[1] + weight * frequency,
                            moments[2] + weight * frequency * frequency };
                errors = { errors[0] + error, errors[1] + error * frequency };
            }
        }
        // The tracker has left errors of about 0.03 rad, so noisier measurements count
        // less.
        constexpr double prior = 1 / (2 * 0.03 * 0.03);
        moments[0] += prior;
        moments[2] += prior * size.used() * size.used() / 12;
        const double determinant = moments[0] * moments[2] - moments[1] * moments[1];
        const double phase =
            (errors[0] * moments[2] - errors[1] * moments[1]) / determinant;
        const double slope =
            (errors[1] * moments[0] - errors[0] * moments[1]) / determinant;
        apply_to_group(cells, group,
                       { phase / two_pi, -slope * size.subcarriers / two_pi }, payload);
    }
}

} // namespace gr::iterlink::ofdm
