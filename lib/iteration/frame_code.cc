// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_code.h>

#include "coding/bit_slices.h"

namespace gr::iterlink {

void frame_code::encode_sliced(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded,
                               int frames) const
{
    encode_slice_by_slice(*this, data, coded, frames);
}

} // namespace gr::iterlink
