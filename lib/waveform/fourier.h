// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"

#include <gnuradio/iterlink/samples.h>

namespace gr::iterlink {

using spectrum = simd::buffer<sample>;

enum class fourier_direction { forward = -1, backward = 1 };

/*!
 * The discrete Fourier transform, in place and without scaling. gr::fft measures each new
 * size for seconds, which a receiver cannot wait for, so this calls FFTW itself. The
 * values move to other memory, so pointers to them do not last.
 */
void fourier_transform(spectrum& values, fourier_direction direction);

} // namespace gr::iterlink
