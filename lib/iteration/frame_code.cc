// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/iteration/frame_code.h>

#include "coding/bit_slices.h"
#include "iteration/batches/batch_loop.h"

namespace gr::iterlink {

void frame_code::encode_sliced(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded,
                               int frames) const
{
    encode_slice_by_slice(*this, data, coded, frames);
}

std::unique_ptr<batch_loop> frame_code::make_batch_loop(const space_time_code& /*signal*/,
                                                        std::size_t /*lanes*/) const
{
    return nullptr;
}

} // namespace gr::iterlink
