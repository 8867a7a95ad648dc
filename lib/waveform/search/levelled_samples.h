// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/sample_store.h"

#include <optional>

namespace gr::iterlink {

//! Samples from `begin` up to `end`, in the times of a sample_store.
struct sample_range {
    std::int64_t begin = 0;
    std::int64_t end = 0;

    std::int64_t size() const { return end - begin; }
};

/*!
 * A burst's samples with pulses of interference blanked, and steps of the receiver's gain
 * undone. This waits until a header has told where the burst lies, since to a stream's
 * blanker a short burst would itself be a pulse.
 *
 * Both have abrupt edges, which fading has not. Samples without either are not copied.
 */
class levelled_samples
{
public:
    //! Where a burst lies, and what is known of its power.
    struct layout {
        sample_range burst;
        //! Its power stays level here. Elsewhere the antennas take turns.
        sample_range steady{};
        //! Here the sender may itself be quieter.
        sample_range quiet{};
        //! Whether it may fade fast, and its neighbouring samples are correlated.
        bool is_oversampled = false;
        //! By how much its own loud stretches may exceed its median power.
        double unevenness = 1;
    };

    levelled_samples(const sample_store& store, const layout& known);

    const sample_store& store() const { return d_copy ? *d_copy : d_store; }
    bool has_changed() const { return d_copy.has_value(); }
    //! In the order of their times. They are zeros at every antenna.
    const std::vector<sample_range>& pulses() const { return d_pulses; }
    //! The parts of those that lie within these samples.
    std::vector<sample_range> pulses_in(sample_range part) const;
    //! The share of these samples that no pulse covers.
    float kept_of(sample_range part) const;

private:
    //! Returns whether it has undone any step.
    bool level(const layout& known);

    const sample_store& d_store;
    std::optional<sample_store> d_copy;
    std::vector<sample_range> d_pulses;
};

} // namespace gr::iterlink
