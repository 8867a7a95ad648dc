// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>

namespace gr::iterlink {

//! N0 for a signal of unit energy a time slot. An SNR of +infinity gives 0.
ITERLINK_API double noise_variance(double snr_db);

//! Complex white Gaussian noise. How a stream is cut into calls does not change it.
class ITERLINK_API gaussian_noise
{
public:
    //! Each `stream` of one seed is independent of the others.
    explicit gaussian_noise(std::uint64_t seed, std::uint64_t stream = 0);

    void add(std::span<sample> samples, double variance);

private:
    std::uint64_t d_key;
    std::uint64_t d_position = 0;
};

} // namespace gr::iterlink
