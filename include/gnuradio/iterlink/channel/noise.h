// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>

namespace gr::iterlink {

//! N0 = 10^(-snr_db / 10), for a signal of unit energy per time slot. `snr_db` must be at
//! least -200, and +infinity gives 0.
ITERLINK_API double noise_variance(double snr_db);

//! Complex additive white Gaussian noise (AWGN). The noise does not depend on how a
//! stream is cut into calls.
class ITERLINK_API gaussian_noise
{
public:
    //! Each `stream` of one seed is independent of the others.
    explicit gaussian_noise(std::uint64_t seed, std::uint64_t stream = 0);

    //! Adds noise in place. `variance`, 0 to 1e30, is that of a complex sample, so the
    //! real and imaginary parts each have half of it.
    void add(std::span<sample> samples, double variance);

private:
    std::uint64_t d_key;
    std::uint64_t d_position = 0;
};

} // namespace gr::iterlink
