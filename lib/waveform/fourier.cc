// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/fourier.h"

#include <gnuradio/fft/fft.h>

#include <fftw3.h>

#include <array>
#include <map>

namespace gr::iterlink {

namespace {

// FFTW's planner is shared with GNU Radio's own blocks. Plans last as long as the
// process.
fftwf_plan plan_for(std::size_t size, fourier_direction direction)
{
    static auto& plans =
        *new std::map<std::pair<std::size_t, fourier_direction>, fftwf_plan>;
    const std::lock_guard planning(fft::planner::mutex());
    fftwf_plan& plan = plans[{ size, direction }];
    if (plan == nullptr) {
#ifdef FFTW3F_THREADS
        // The first call sets the planner up, and stored wisdom fits only one set-up.
        // Without this, gr::fft would refuse the user's wisdom file and overwrite it.
        fftwf_init_threads();
#endif
        std::array<spectrum, 2> ends{ spectrum(size), spectrum(size) };
        plan = fftwf_plan_dft_1d(
            static_cast<int>(size), reinterpret_cast<fftwf_complex*>(ends[0].data()),
            reinterpret_cast<fftwf_complex*>(ends[1].data()), static_cast<int>(direction),
            FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    }
    return plan;
}

} // namespace

// FFTW's plans in place go through a buffer of their own, and are slower.
void fourier_transform(spectrum& values, fourier_direction direction)
{
    thread_local std::map<std::pair<std::size_t, fourier_direction>,
                          std::pair<fftwf_plan, spectrum>>
        known;
    auto& [plan, output] = known[{ values.size(), direction }];
    if (plan == nullptr) {
        plan = plan_for(values.size(), direction);
        output.resize(values.size());
    }
    fftwf_execute_dft(plan, reinterpret_cast<fftwf_complex*>(values.data()),
                      reinterpret_cast<fftwf_complex*>(output.data()));
    values.swap(output);
}

} // namespace gr::iterlink
