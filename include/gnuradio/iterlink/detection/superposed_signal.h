// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/detection/detector.h>

#include <memory>

namespace gr::iterlink {

/*!
 * The signal at a two-way relay, y = g a + h b + noise, where two nodes send the points a
 * and b of one constellation at the same time. The relay demaps the XOR of their labels
 * (Zhang, Liew and Lam, "Hot Topic: Physical-Layer Network Coding").
 * Its two streams are the nodes, and its stage's data is that XOR. The stage reads the
 * observations once, and keeps their likelihoods until reset().
 */
class ITERLINK_API superposed_signal final : public detector
{
public:
    static constexpr int observations_per_slot = 3;

    //! `points` must be at most 8 points of one symbol each, with a constant modulus.
    //! Throws for a labelling under which, with g = h, different XORs give the same sum.
    explicit superposed_signal(const constellation& points);

    const constellation& points() const { return signal().points(); }

    int observations_for(int bits) const override
    {
        return observations_per_slot * points().symbols_for(bits);
    }

private:
    double reduce(antenna_inputs received,
                  std::span<const sample> gains,
                  float noise_variance,
                  std::span<sample> observations) const override;
    std::unique_ptr<siso> stage_for(int bits, std::size_t lanes) const override;
};

} // namespace gr::iterlink
