// SPDX-License-Identifier: GPL-3.0-or-later
#include "gr_fec_peer.h"

#include <gnuradio/fec/ldpc_decoder.h>

namespace gr::iterlink::peers {

//! It lost its argument for the noise within GNU Radio 3.10.
template <class Decoder>
static fec::generic_decoder::sptr make_decoder(const std::string& path, int iterations)
{
    if constexpr (requires { Decoder::make(path, 1.4F, iterations); })
        return Decoder::make(path, 1.4F, iterations);
    else
        return Decoder::make(path, iterations);
}

std::function<void()> gr_fec_ldpc(const std::string& alist_path,
                                  int iterations,
                                  const std::vector<float>& values)
{
    const auto decoder = make_decoder<fec::ldpc_decoder>(alist_path, iterations);
    return [decoder, iterations, in = values,
            out = std::vector<unsigned char>(values.size())]() mutable {
        decoder->generic_work(in.data(), out.data());
        if (static_cast<int>(decoder->get_iterations()) < iterations)
            throw std::runtime_error("gr-fec stopped early, so its time means nothing");
    };
}

} // namespace gr::iterlink::peers
