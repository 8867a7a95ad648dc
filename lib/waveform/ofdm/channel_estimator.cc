// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/channel_estimator.h"

#include "waveform/fourier.h"
#include "waveform/mean_powers.h"
#include "waveform/ofdm/delay_doppler_filter.h"
#include "waveform/ofdm/differential_payload.h"

#include <numeric>
#include <utility>

namespace gr::iterlink::ofdm {

channel_estimator::channel_estimator(const received_burst& burst)
    : d_cells(burst),
      d_places(d_cells.data_cells()),
      d_payload(burst.payload),
      d_preamble_noise(burst.ofdm->noise_variance),
      d_responses(d_payload.size() * d_cells.antennas(),
                  std::vector<sample>(static_cast<std::size_t>(d_cells.groups()) *
                                      d_cells.size().used())),
      d_middle_taps(d_responses.size()),
      d_blanked(burst)
{
    // The first estimate's own errors are about this large, and must not be fitted.
    constexpr double first_round_noise = 0.02;
    for (const std::vector<sample>& payload : d_payload)
        for (float& weight :
             d_weights.emplace_back(interference_limits(d_cells, payload)))
            weight *= weight /
                      static_cast<float>(std::max(d_preamble_noise, first_round_noise));
    d_good = track_phase(d_cells, d_weights, d_payload);
    d_blanked.restore(d_payload);
    estimate_from_pilots();
}

std::span<const sample>
channel_estimator::response(std::size_t to, int from, int group) const
{
    const std::size_t used = d_cells.size().used();
    return std::span(d_responses[to * d_cells.antennas() + from])
        .subspan(group * used, used);
}

std::vector<std::vector<float>>
channel_estimator::channel_powers(std::size_t points) const
{
    const int group = std::min(middle_group(), d_cells.groups() - 1);
    std::vector<std::vector<float>> powers;
    for (std::size_t to = 0; to < d_payload.size(); ++to)
        for (int from = 0; from < d_cells.antennas(); ++from)
            powers.push_back(
                mean_powers(response(to, from, group), d_cells.size().used(), points));
    return powers;
}

// The preamble is short, and its SNR scatters by half a decibel. The weights are 1 /
// noise from all pilots, so the weighted power is 1 + SNR.
std::optional<double> channel_estimator::payload_snr() const
{
    double power = 0;
    for (std::size_t to = 0; to < d_payload.size(); ++to)
        for (const grid::cell& at : d_places)
            for (int slot = 0; slot < d_cells.antennas(); ++slot)
                power += d_blanked.is_whole(at.group)
                             ? d_weights[to][at.index] *
                                   std::norm(d_payload[to][d_cells.item_of(at, slot)])
                             : 0;
    const auto whole =
        std::count_if(d_places.begin(), d_places.end(),
                      [&](const grid::cell& at) { return d_blanked.is_whole(at.group); });
    if (whole == 0)
        return std::nullopt;
    const auto cells =
        static_cast<double>(std::ssize(d_payload) * whole * d_cells.antennas());
    return power / cells - 1;
}

sample
channel_estimator::pilot_residual(std::size_t to, int from, const grid::cell& at) const
{
    return correlate_pilots(d_cells, d_payload[to], at, from) -
           d_cells.block_energy() * response(to, from, at.group)[at.index];
}

// The noise comes from the residuals of an estimate, which in turn should know the noise.
// Each further round also removes most of the false copies that the moving pilots leave.
void channel_estimator::estimate_from_pilots()
{
    constexpr int most_rounds = 4;
    int round = 0;
    const correlator correlate = [&](std::size_t to, int from, int group,
                                     std::span<sample> sums) {
        // At first there is no old response that could stand in for a blanked group.
        const float trust = round == 0 ? std::min(1.0F, 8 * d_blanked.trust(group))
                                       : d_blanked.trust(group);
        for (const int index : d_cells.pilots_in(group))
            sums[index] = trust * pilot_residual(to, from, { group, index });
    };
    const int used = d_cells.size().used();
    bool changed = true;
    for (; round < most_rounds && (changed || !d_blanked.empty()); ++round) {
        d_excess = estimate(correlate, true);
        realign_groups(d_cells, d_good, d_weights, d_responses, d_payload);
        changed = false;
        for (std::size_t to = 0; to < d_payload.size(); ++to) {
            residuals seen{ std::vector<double>(used), std::vector<int>(used) };
            for (int group = d_good.begin; group < d_good.end; ++group) {
                for (const int index : d_cells.pilots_in(group)) {
                    // The pilots are orthogonal, so each antenna's sum is one
                    // observation.
                    for (int from = 0; from < d_cells.antennas(); ++from)
                        seen.sums[index] +=
                            d_blanked.trust(group) *
                            std::norm(pilot_residual(to, from, { group, index })) /
                            d_cells.block_energy();
                    seen.counts[index] += d_cells.antennas();
                }
            }
            changed =
                weigh_subcarriers(to, seen, 1 / (1 - std::min(d_excess, 0.7))) || changed;
        }
    }
}

// A subcarrier gets a noise of its own only where it clearly exceeds the others'.
bool channel_estimator::weigh_subcarriers(std::size_t to,
                                          const residuals& seen,
                                          double correction)
{
    // The preamble's estimate is worth so many residuals.
    constexpr double preamble_count = 100;
    const int used = d_cells.size().used();
    std::vector<double> levels(used);
    std::vector<int> counts(used);
    std::vector<double> measured;
    for (int index = 0; index < used; ++index) {
        // Few residuals borrow from their neighbours.
        for (int reach = 0; reach <= d_cells.pilot_spacing() && counts[index] < 8;
             ++reach) {
            const int low = std::max(0, index - reach);
            const int high = std::min(used, index + reach + 1);
            counts[index] =
                std::reduce(seen.counts.begin() + low, seen.counts.begin() + high);
            levels[index] =
                correction *
                std::reduce(seen.sums.begin() + low, seen.sums.begin() + high) /
                std::max(counts[index], 1);
        }
        measured.push_back(levels[index]);
    }
    std::nth_element(measured.begin(), measured.begin() + used / 2, measured.end());
    const double typical = std::max(measured[used / 2], 0.5 * d_preamble_noise);
    const auto stands_out = [&](int index) {
        return levels[index] > typical * (1 + 5 / std::sqrt(counts[index] + 1e-9) +
                                          5.0 / (counts[index] + 1e-9));
    };

    double sum = preamble_count * d_preamble_noise;
    double count = preamble_count;
    for (int index = 0; index < used; ++index) {
        sum += stands_out(index) ? 0 : correction * seen.sums[index];
        count += stands_out(index) ? 0 : seen.counts[index];
    }
    bool changed = false;
    for (int index = 0; index < used; ++index) {
        const auto weight =
            static_cast<float>(1 / (stands_out(index) ? levels[index] : sum / count));
        const float ratio = weight / std::exchange(d_weights[to][index], weight);
        changed = changed || ratio < 0.5F || ratio > 1.5F;
    }
    return changed;
}

double channel_estimator::estimate(const correlator& correlate, bool pilots_only)
{
    // The cosine transform costs the square of its length, so a long burst is cut up.
    constexpr int most_groups = 200;
    const int groups = d_good.end - d_good.begin;
    const int parts = (groups + most_groups - 1) / most_groups;
    double share = 0;
    for (int part = 0; part < parts; ++part)
        share += estimate_in({ d_good.begin + groups * part / parts,
                               d_good.begin + groups * (part + 1) / parts },
                             correlate, pilots_only) /
                 parts;
    return share;
}

double channel_estimator::estimate_in(group_range range,
                                      const correlator& correlate,
                                      bool pilots_only)
{
    const numerology& size = d_cells.size();
    const int groups = range.end - range.begin;
    // Delays count from the mean one. One group's pilots tell apart only so many, and it
    // takes many groups to tell a later path from the false copy of an earlier one.
    constexpr int groups_without_aliases = 16;
    const int unaliased = size.subcarriers / d_cells.pilot_spacing();
    // The second copy hardly moves, so it must stay out of reach.
    const int wanted =
        std::min({ size.subcarriers, size.prefix * 3 / 2 + 16, 3 * unaliased - 4 });
    const bool is_sparse =
        pilots_only && groups < groups_without_aliases && unaliased < wanted;
    const int delays = is_sparse ? unaliased : wanted;
    const int earliest = is_sparse ? -delays / 4 : -delays / 3;

    std::vector<float> density(size.used(), pilots_only ? 0 : 1);
    for (int group = range.begin; group < range.end && pilots_only; ++group)
        for (const int index : d_cells.pilots_in(group))
            density[index] += 1 / static_cast<float>(groups);

    std::vector<float> energies = density;
    for (float& energy : energies)
        energy *= d_cells.block_energy();

    spectrum transform(size.subcarriers);
    std::vector<sample> sums(size.used());
    std::vector<delay_tracks> tracks(d_payload.size());
    for (std::size_t to = 0; to < tracks.size(); ++to) {
        const auto weighted_to_delays = [&] {
            std::fill(transform.begin(), transform.end(), 0);
            size.each_bin([out = transform.data(), weights = d_weights[to].data(),
                           in = sums.data()](auto index, auto bin) {
                out[bin] = weights[index] * in[index];
            });
            fourier_transform(transform, fourier_direction::backward);
        };
        std::ranges::copy(energies, sums.begin());
        weighted_to_delays();
        tracks[to].gram.assign(transform.begin(), transform.begin() + delays);
        for (int from = 0; from < d_cells.antennas(); ++from) {
            std::vector<sample>& path = tracks[to].paths.emplace_back();
            path.reserve(static_cast<std::size_t>(groups) * delays);
            for (int group = range.begin; group < range.end; ++group) {
                std::fill(sums.begin(), sums.end(), 0);
                correlate(to, from, group, sums);
                // The old response stands in for whatever the symbols do not tell.
                const std::span<const sample> old = response(to, from, group);
                for (std::size_t index = 0; index < old.size(); ++index)
                    sums[index] += energies[index] * old[index];
                weighted_to_delays();
                path.insert(path.end(), transform.end() + earliest, transform.end());
                path.insert(path.end(), transform.begin(),
                            transform.begin() + delays + earliest);
            }
        }
    }

    // The moving pilots leave a false copy of the channel at twice this Doppler.
    const double most_doppler = 0.5 * d_cells.pilot_step() / d_cells.pilot_spacing();
    const double fitted = filter_tracks(tracks, groups, most_doppler);

    for (std::size_t path = 0; path < d_responses.size(); ++path) {
        const sample* taps =
            tracks[path / d_cells.antennas()].paths[path % d_cells.antennas()].data();
        for (int group = range.begin; group < range.end; ++group) {
            if (group == middle_group())
                d_middle_taps[path].assign(taps, taps + delays);
            std::fill(transform.begin(), transform.end(), 0);
            std::copy_n(taps, -earliest, transform.end() + earliest);
            std::copy_n(taps - earliest, delays + earliest, transform.begin());
            taps += delays;
            fourier_transform(transform, fourier_direction::forward);
            sample* out =
                &d_responses[path][static_cast<std::size_t>(group) * size.used()];
            size.each_bin([out, in = transform.data()](auto index, auto bin) {
                out[index] = in[bin];
            });
        }
    }
    return fitted / (groups * std::reduce(density.begin(), density.end()));
}

double channel_estimator::read(std::size_t first,
                               antenna_outputs symbols,
                               std::span<sample> channel)
{
    const std::size_t antennas = d_cells.antennas();
    const std::size_t used = d_cells.size().used();
    const std::size_t paths = symbols.size() * antennas;
    for (std::size_t to = 0; to < symbols.size(); ++to) {
        const grid::cell* at = &d_places[first / antennas];
        std::size_t place = first % antennas; // within a block
        const float* weights = d_weights[to].data();
        const std::vector<sample>* responses = &d_responses[to * antennas];
        for (std::size_t slot = 0; slot < symbols[to].size(); ++slot) {
            const float scale =
                std::sqrt(d_blanked.trust(at->group) * weights[at->index]);
            symbols[to][slot] =
                scale * d_payload[to][d_cells.item_of(*at, static_cast<int>(place))];
            for (std::size_t from = 0; from < antennas; ++from)
                channel[slot * paths + to * antennas + from] =
                    scale * responses[from][at->group * used + at->index];
            if (++place == antennas) {
                place = 0;
                ++at;
            }
        }
    }
    return 1 + d_excess;
}

void channel_estimator::refine(const antenna_symbols& means,
                               std::span<const float> variances)
{
    const int antennas = d_cells.antennas();
    const int used = d_cells.size().used();
    const antenna_symbols sent = d_cells.fill(means);
    std::vector<float> uncertainty(d_cells.cells());
    for (int slot = 0; slot < std::ssize(variances); ++slot)
        uncertainty[d_cells.item_of(d_places[slot / antennas], slot % antennas)] =
            variances[slot];

    d_blanked.cancel_leaks(
        [&](std::size_t to, int symbol, std::span<sample> values) {
            const std::size_t first = static_cast<std::size_t>(symbol) * used;
            std::fill(values.begin(), values.end(), 0);
            double doubt = 0;
            for (int from = 0; from < antennas; ++from) {
                const std::span<const sample> path =
                    response(to, from, symbol / antennas);
                for (int index = 0; index < used; ++index) {
                    values[index] += path[index] * sent[from][first + index];
                    doubt += d_weights[to][index] * std::norm(path[index]) *
                             uncertainty[first + index];
                }
            }
            return doubt / used;
        },
        d_payload);

    antenna_symbols left = d_payload;
    std::vector<residuals> seen(d_payload.size(),
                                { std::vector<double>(used), std::vector<int>(used) });
    for (std::size_t to = 0; to < left.size(); ++to) {
        for (int symbol = d_good.begin * antennas; symbol < d_good.end * antennas;
             ++symbol) {
            const std::size_t first = static_cast<std::size_t>(symbol) * used;
            const float trust = d_blanked.trust(symbol / antennas);
            for (int from = 0; from < antennas; ++from) {
                const std::span<const sample> path =
                    response(to, from, symbol / antennas);
                for (int index = 0; index < used; ++index) {
                    left[to][first + index] -= path[index] * sent[from][first + index];
                    seen[to].sums[index] +=
                        trust * std::norm(path[index]) * uncertainty[first + index];
                }
            }
            for (int index = 0; index < used; ++index) {
                seen[to].sums[index] += trust * std::norm(left[to][first + index]);
                ++seen[to].counts[index];
            }
        }
        weigh_subcarriers(to, seen[to], 1);
    }

    const correlator correlate = [&](std::size_t to, int from, int group,
                                     std::span<sample> sums) {
        const std::span<const sample> path = response(to, from, group);
        for (int index = 0; index < used; ++index) {
            for (int slot = 0; slot < antennas; ++slot) {
                const std::size_t item = d_cells.item_of({ group, index }, slot);
                sums[index] += d_blanked.trust(group) *
                               (std::conj(sent[from][item]) * left[to][item] -
                                uncertainty[item] * path[index]);
            }
        }
    };
    // One step does not remove all of the old error.
    d_excess = std::max(2 * estimate(correlate, false), d_excess / 2);
}

} // namespace gr::iterlink::ofdm
