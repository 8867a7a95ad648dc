// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "testing.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

namespace gr::iterlink::testing {

struct extrinsics {
    llrs data;
    llrs coded;
};

inline extrinsics decode(siso& decoder, const llrs& data_prior, const llrs& coded_prior)
{
    extrinsics out{ llrs(decoder.data_size(), NAN), llrs(decoder.coded_size(), NAN) };
    decoder.update({ data_prior, coded_prior, out.data, out.coded });
    return out;
}

inline llrs
noisy_codeword(const channel_code& code, const bytes& data, std::uint64_t seed)
{
    bytes coded(code.coded_bits());
    code.encode(data, coded);
    samples received(coded.size());
    gaussian_noise(seed).add(received, 11.2);
    llrs result;
    for (std::size_t bit = 0; bit < coded.size(); ++bit)
        result.push_back(
            std::round(16 * (received[bit].real() + (coded[bit] != 0 ? 2.8F : -2.8F))) /
            16);
    return result;
}

} // namespace gr::iterlink::testing
