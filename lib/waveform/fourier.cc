// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/fourier.h"

#include <gnuradio/fft/fft.h>

#include <fftw3.h>

#include <map>

namespace gr::iterlink {

void fourier_transform(spectrum& values, fourier_direction direction)
{
    // FFTW's planner is shared with GNU Radio's own blocks. Plans last as long as the
    // process.
    static auto& plans =
        *new std::map<std::pair<std::size_t, fourier_direction>, fftwf_plan>;
    auto* data = reinterpret_cast<fftwf_complex*>(values.data());
    std::unique_lock planning(fft::planner::mutex());
    fftwf_plan& plan = plans[{ values.size(), direction }];
    if (plan == nullptr)
        plan = fftwf_plan_dft_1d(static_cast<int>(values.size()), data, data,
                                 static_cast<int>(direction), FFTW_ESTIMATE);
    planning.unlock();
    fftwf_execute_dft(plan, data, data);
}

} // namespace gr::iterlink
