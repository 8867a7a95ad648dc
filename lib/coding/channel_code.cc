// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/channel_code.h>

#include "coding/batch_siso.h"
#include "coding/bit_slices.h"

namespace gr::iterlink {

void channel_code::encode_sliced(std::span<const std::uint8_t> data,
                                 std::span<std::uint8_t> coded,
                                 int frames) const
{
    encode_slice_by_slice(*this, data, coded, frames);
}

std::unique_ptr<batch_siso> channel_code::make_batch_decoder(std::size_t /*lanes*/) const
{
    return nullptr;
}

} // namespace gr::iterlink
